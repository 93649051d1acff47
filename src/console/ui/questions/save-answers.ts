import type { Schemas } from "../../data/api.ts";
import { saveChanges } from "../save-changes.ts";
import { answerWording } from "./answer-wording.ts";
import type { AnswerChanges, Question } from "./model.ts";

type Registration = Pick<Schemas.FoundRegistration, "answers" | "version">;

/** A registration as it was when its editor opened, and what has been changed since. */
export interface Editing {
  seen: Registration;
  changes: AnswerChanges;
}

interface Saving extends Editing {
  questions: readonly Question[];
  read(): Promise<Registration>;
  write(body: { answers: AnswerChanges; version: number | undefined }): Promise<Registration>;
}

export function saveAnswers({ seen, changes, questions, read, write }: Saving): Promise<unknown> {
  return saveChanges<Registration, AnswerChanges>({
    ...answerWording(questions),
    seen,
    typed: changes,
    fieldsOf: ({ answers }) => answers,
    read,
    write: (answers, { version }) => write({ answers: answers as AnswerChanges, version }),
  });
}
