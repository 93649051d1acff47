// What an applicant may still change once the form is locked or the deadline has passed.

interface Rules {
  required?: boolean | undefined;
}

interface Question {
  type: string;
  stage?: string | undefined;
  editableAfterSubmit?: boolean | undefined;
  save?: Rules | undefined;
  submit?: Rules | undefined;
}

/** The RSVP's questions are answered after the lock, so it does not hold them. */
export function isAlwaysEditable({ editableAfterSubmit, stage }: Question): boolean {
  return editableAfterSubmit === true || stage === "rsvp";
}

/** Such a consent can be taken back at any time. To take back a required one, they withdraw. */
export function isOptionalConsent({ type, save, submit }: Question): boolean {
  return type === "consent" && !save?.required && !submit?.required;
}
