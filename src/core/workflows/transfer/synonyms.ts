import { headerKey } from "../../kernel/tabular/read.ts";

/** Everyday headers for the common questions, as `headerKey` and `essence` spell them. */
export const SYNONYMS: Readonly<Record<string, RegExp>> = {
  email: /^(personal|contact|school|student|preferred|primary|best)?e?mail(address|id)?$/,
  fullName: /^(full|legal|fulllegal|firstandlast)?name$/,
  submittedAt: /^(timestamp|submitdate(utc)?|submitted(on)?|datesubmitted|completiontime)$/,
  "answers.firstName": /^(first|(legal|preferred)firstname|givennames?|forename|fname)$/,
  "answers.lastName": /^(last|legallastname|surname|familyname|lname)$/,
  "answers.pronouns": /^(preferred)?pronouns?$/,
  "answers.phone":
    /^(mobile|cell|contact)?(phone|telephone|tel|mobile|cell)(number|no)?$|^contactnumber$/,
  "answers.age": /^(howoldareyou|ageinyears)$/,
  "answers.dateOfBirth": /^(dob|birthday|birthdate|born|whenwereyouborn)$/,
  "answers.gender": /^genderidentity$/,
  "answers.ethnicity": /^race((or)?ethnicity)?$/,
  "answers.underrepresented": /^doyouidentifyas.*underrepresentedgroup/,
  "answers.country": /^country(doyou(live|reside)in|(or)?region)?$/,
  "answers.school":
    /^(current|nameof)?((school|university|college|institution)(or)?)+(name|doyou(attend|goto))?$/,
  "answers.levelOfStudy": /^(current)?(levelof(study|education)|(study|education|degree)level)$/,
  "answers.major": /^(major(fieldofstudy)?|program(me)?(ofstudy)?|areaofstudy)$/,
  "answers.graduationYear": /^(expected)?(grad(uation)?year|yearofgraduation)$|^classof$/,
  "answers.hackathonsAttended": /^(numberof|howmany|previous)hackathons/,
  "answers.github": /^github(url|link|profile|username|handle)*$/,
  "answers.linkedin": /^linkedin(url|link|profile)*$/,
  "answers.portfolio": /^(portfolio|(personal)?website)(url|link)?$/,
  "answers.shirtSize": /^(t|tee)?shirt(size)?(doyouwear)?$/,
  "answers.dietaryRestrictions":
    /^(doyouhaveany|any)?(diet|(dietary|food)(restrictions?|needs|requirements|preferences))$/,
  "answers.accessibilityNeeds": /^(accessibility(requirements)?|accommodations|specialneeds)$/,
  "answers.guardianName": /^(parent(or)?s?|guardians?)+(full)?name$/,
  "answers.guardianEmail": /^(parent(or)?s?|guardians?)+email(address)?$/,
  "answers.guardianPhone": /^(parent(or)?s?|guardians?)+phone(number)?$/,
  "answers.codeOfConduct": /^(mlh)?codeofconduct|(agree|accept).*codeofconduct/,
  "answers.mlhDataSharing": /authori[sz]eyoutoshare.*majorleaguehacking/,
  "answers.mlhEmails": /authori[sz]emlh.*tosendme/,
};

const LEAD_IN =
  /^(?:(?:what(?:'s|’s| is| are)?|which|please|enter|select)\s+)*(?:(?:your|the)\s+)?/i;

/** A header less its number, its asides in brackets, and "What is your". */
export function essence(header: string): string {
  const bare = header.slice(0, 500).replace(/^q?\d+[.):]\s*|\([^()]*\)/gi, "");
  return headerKey(bare.replace(/\s+/g, " ").trim().replace(LEAD_IN, ""));
}
