import type { VNode } from "preact";
import { api } from "../../data/api.ts";
import { useLoad } from "../../data/use-load.ts";
import { CheckList } from "../../ui/check-list.tsx";
import { Loaded } from "../../ui/loaded.tsx";

export function PresetList({ value }: { value?: string[] }): VNode {
  const presets = useLoad(() => api.listPresets(), []);
  return (
    <Loaded of={presets}>
      {({ items }) => (
        <CheckList
          name="presets"
          label="Presets"
          value={value}
          options={items.map(({ name, description }) => [name, name, description])}
        />
      )}
    </Loaded>
  );
}
