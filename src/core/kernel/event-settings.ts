import type * as z from "zod";

type ValuesOf<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape>>;

/** The event settings that one feature owns. */
export interface SettingsGroup<Shape extends z.ZodRawShape = z.ZodRawShape> {
  shape: Shape;
  defaults: ValuesOf<Shape>;
  /** What holds at the event. */
  of(event: { settings: object }): ValuesOf<Shape>;
  /** What a change to an event sets. */
  setBy(changes: { settings?: object | undefined }): Partial<ValuesOf<Shape>>;
}

/** An event stores only the settings that were set, so a new one needs no migration. */
export function defineSettings<Shape extends z.ZodRawShape>(
  shape: Shape,
  defaults: ValuesOf<Shape>,
): SettingsGroup<Shape> {
  return {
    shape,
    defaults,
    of: ({ settings }) => ({ ...defaults, ...settings }),
    setBy: ({ settings }) => settings ?? {},
  };
}
