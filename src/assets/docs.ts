declare const Scalar: { createApiReference(selector: string, configuration: object): void };

// Each switch turns off a feature that would call one of Scalar's hosts.
Scalar.createApiReference("#reference", {
  url: "/openapi.json",
  withDefaultFonts: false,
  proxyUrl: "",
  telemetry: false,
  agent: { disabled: true },
  mcp: { disabled: true },
  showDeveloperTools: "never",
  hideClientButton: true,
});
