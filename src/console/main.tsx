import { render } from "preact";
import { App } from "./app.tsx";
import "./styles/tokens.css";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/controls.css";
import "./styles/display.css";
import "./styles/editors.css";
import "./styles/event-day.css";
import "./styles/charts.css";
import "./styles/admissions.css";
import "./styles/questions.css";
import "./styles/applicant.css";

const root = document.getElementById("app");
if (root) render(<App />, root);
