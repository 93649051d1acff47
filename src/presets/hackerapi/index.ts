import { common } from "../../core/model/forms/common-questions.ts";
import { formSchema } from "../../core/model/forms/definition.ts";
import type { Preset } from "../../core/workflows/events/preset.ts";
import { SPELT_ROUTES } from "./routes.ts";

const required = { submit: { required: true } };
/** HackerAPI keeps these on the account, which can be changed at any time. */
const ofAccount = { editableAfterSubmit: true };
const shared = { read: ["applicant", "staff", "reviewer", "sponsor"] };
const personal = { read: ["applicant", "staff"] };
const forStaff = { read: ["staff"], write: ["staff"] };
const freeList = { type: "choices", allowOther: true };

const reviewerNotes = (suffix: string, who: string): object[] => [
  { ...forStaff, key: `reviewerName${suffix}`, label: who, type: "text" },
  { ...forStaff, key: `reviewerStatus${suffix}`, label: `${who}'s verdict`, type: "text" },
  { ...forStaff, key: `reviewerComments${suffix}`, label: `${who}'s comments`, type: "longText" },
];

const hacker = formSchema.parse({
  key: "hackerapi",
  name: "HackerAPI application",
  // Its clients have nowhere to name a guardian.
  guardianOptional: true,
  lockOnSubmit: false,
  questions: [
    ...(["firstName", "lastName", "pronouns", "gender", "age"] as const).map((key) =>
      common(key, ofAccount),
    ),
    common("phone", { ...ofAccount, type: "text" }),
    common("dietaryRestrictions", ofAccount),
    common("guardianName", { editableAfterSubmit: true }),
    common("guardianEmail", { editableAfterSubmit: true }),
    common("school", required),
    common("levelOfStudy", required),
    { ...shared, ...freeList, ...required, key: "fieldsOfStudy", label: "Fields of study" },
    common("major", { save: { max: 2000 } }),
    common("graduationYear", { ...required, save: { min: 2019, max: 2030 } }),
    {
      ...shared,
      ...required,
      key: "jobInterest",
      label: "Work that you are looking for",
      type: "choice",
      choices: ["Internship", "Full Time", "None"],
    },
    common("github"),
    common("linkedin"),
    common("portfolio"),
    { ...shared, key: "dribbble", label: "Dribbble", type: "text", identifying: true },
    { ...shared, key: "otherLink", label: "Another link", type: "text", identifying: true },
    { ...shared, ...freeList, key: "skills", label: "Skills" },
    { ...required, key: "question1", label: "Why do you want to come?", type: "longText" },
    { ...required, key: "question2", label: "What have you made or learnt?", type: "longText" },
    { key: "comments", label: "Anything else?", type: "longText" },
    common("hackathonsAttended", { ...required, save: { min: 0, max: 5 } }),
    common("ethnicity", required),
    common("country", { ...required, allowOther: true }),
    common("accessibilityNeeds"),
    { ...personal, key: "barriers", label: "What might keep you from coming?", type: "longText" },
    common("shirtSize", { ...required, choices: ["XS", "S", "M", "L", "XL", "2XL"] }),
    {
      ...required,
      key: "attendancePreference",
      label: "How you will attend",
      type: "choice",
      choices: ["Remote", "In Person"],
    },
    { ...personal, key: "travelAmount", label: "Travel money", type: "number", save: { min: 0 } },
    { ...personal, key: "travelReason", label: "Why you need it", type: "longText" },
    { ...personal, key: "homeTimeZone", label: "Your time zone", type: "text" },
    { ...personal, key: "attendingFrom", label: "Country that you will be in", type: "text" },
    common("city"),
    { ...personal, key: "wantedTeam", label: "Team that you hope to join", type: "text" },
    { ...personal, key: "sendEmail", label: "You may send me news.", type: "consent" },
    {
      ...personal,
      ...required,
      key: "privacyPolicy",
      label: "I accept the privacy policy.",
      type: "consent",
    },
    common("codeOfConduct", required),
    common("shareWithSponsors"),
    ...reviewerNotes("", "First reviewer"),
    ...reviewerNotes("2", "Second reviewer"),
  ],
  rubric: [{ key: "overall", label: "Overall", max: 5 }],
});

const ofSponsor = { ...personal, editableAfterSubmit: true };

const sponsor = formSchema.parse({
  key: "hackerapi-sponsor",
  name: "Sponsor",
  kind: "sponsor",
  staffOnly: true,
  adultAge: null,
  files: { resume: "none" },
  questions: [
    common("firstName"),
    common("lastName"),
    { ...ofSponsor, ...required, key: "company", label: "Company", type: "text" },
    { ...ofSponsor, ...required, key: "contractUrl", label: "Contract", type: "url" },
    { ...ofSponsor, ...freeList, key: "nominees", label: "Nominees", save: { max: 500 } },
    {
      ...personal,
      key: "sponsorTier",
      label: "Tier",
      type: "integer",
      write: ["staff"],
      save: { min: 0, max: 5 },
    },
  ],
});

export const hackerApi: Preset = {
  name: "hackerapi",
  description: "The hacker and sponsor records of McHacks' HackerAPI, and its single roles.",
  forms: [hacker, sponsor],
  settings: { allowRetraction: true },
  roles: SPELT_ROUTES.map(({ id, name, requestType, uri, grants }) => ({
    id,
    name,
    grants,
    description: `HackerAPI's ${requestType} ${uri}`,
    spelling: [{ requestType, uri }],
  })),
};
