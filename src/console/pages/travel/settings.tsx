import type { Schemas } from "../../data/api.ts";
import type { Controls, Listed, Setting } from "../shared/setting-controls.tsx";

export const TRAVEL_GROUP = "Travel";

const MODES = ["car", "bus", "train", "plane"] as const;

type Rates = Record<(typeof MODES)[number], number | "cap">;

const rates = (kind: Controls): Setting<Rates> => ({
  label: "Travel rates",
  draw: (name, value) => (
    <>
      {MODES.map((mode) =>
        kind
          .number(`By ${mode}`, "Cents for each kilometre or mile, one way. Empty pays the most.")
          .draw(`${name}.${mode}`, value[mode] === "cap" ? null : value[mode]),
      )}
    </>
  ),
  read: (typed, name) =>
    Object.fromEntries(MODES.map((mode) => [mode, typed.number(`${name}.${mode}`) ?? "cap"])),
});

type Settings = NonNullable<Schemas.Event["settings"]>;

export type TravelSettings = Listed<
  Pick<Settings, keyof Settings & `travel${string}`>,
  typeof TRAVEL_GROUP
>;

export const travelSettings = (kind: Controls): TravelSettings => ({
  travelDestination: [TRAVEL_GROUP, kind.optionalText("The venue's address")],
  travelCurrency: [TRAVEL_GROUP, kind.text("Currency", "A code such as USD.")],
  travelUnit: [
    TRAVEL_GROUP,
    kind.choice("Distances in", [
      ["km", "Kilometres"],
      ["mi", "Miles"],
    ]),
  ],
  travelCapCents: [TRAVEL_GROUP, kind.money("The most for one person")],
  travelBudgetCents: [TRAVEL_GROUP, kind.money("Budget", "Empty is no limit.")],
  travelRates: [TRAVEL_GROUP, rates(kind)],
});
