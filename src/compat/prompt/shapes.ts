import * as z from "zod";
import { APPLICATION } from "../../core/features/phases/built-in.ts";
import type { Connection } from "../../core/features/phases/graph.ts";
import type { Inputs, Participation } from "../../core/features/phases/participations.ts";
import type { Data } from "../../core/features/phases/phase-type.ts";
import {
  derivedId,
  type Input,
  type Output,
  type PhaseType,
  type Scope,
} from "../../core/features/phases/phase-type.ts";
import { fromUuid, toUuid } from "../../sdk/uuid.ts";

/** No id has this form, so a UUID that Hackdesk never gave out finds nothing. */
const UNKNOWN = "unknown";

export const uuid = z.guid("invalid UUID").transform((text) => fromUuid(text) ?? UNKNOWN);

export function dtoId(type: PhaseType, dto: Input | Output): string {
  return derivedId(
    type.id,
    "endpoint" in dto ? "output" : "input",
    dto.scope,
    dto.name,
    dto.version,
  );
}

export function showType(type: PhaseType): object {
  const show = (dtos: readonly (Input | Output)[], scope: Scope): object[] =>
    dtos
      .filter((dto) => dto.scope === scope)
      .map((dto) => ({
        id: toUuid(dtoId(type, dto)),
        coursePhaseTypeID: toUuid(type.id),
        dtoName: dto.name,
        specification: dto.schema,
        ...("endpoint" in dto && { versionNumber: dto.version, endpointPath: dto.endpoint }),
      }));
  return {
    id: toUuid(type.id),
    name: type.name,
    baseUrl: type.baseUrl ?? "core",
    initialPhase: type.name === APPLICATION,
    description: type.description,
    requiredParticipationInputDTOs: show(type.requires, "participation"),
    providedParticipationOutputDTOs: show(type.provides, "participation"),
    requiredPhaseInputDTOs: show(type.requires, "phase"),
    providedPhaseOutputDTOs: show(type.provides, "phase"),
  };
}

export function showEdge({ from, output, to, input }: Connection): object {
  return {
    fromCoursePhaseID: toUuid(from.id),
    toCoursePhaseID: toUuid(to.id),
    fromCoursePhaseDtoID: toUuid(dtoId(from.definition, output)),
    toCoursePhaseDtoID: toUuid(dtoId(to.definition, input)),
  };
}

/** PROMPT's server calls this list `resolutions`, and its proposal `requiresResolution`. */
export function showResolutions({ requiresResolution }: Inputs): object {
  const resolutions = requiresResolution.map(({ output, baseUrl, endpoint, phaseId }) => ({
    dtoName: output,
    baseURL: baseUrl.replace(/\/+$/, ""),
    endpointPath: endpoint,
    coursePhaseID: toUuid(phaseId),
  }));
  return { resolutions, requiresResolution: resolutions };
}

/** Here an input goes by its provider's name. */
export function showPrevData(prevData: Data, { sources }: Inputs): Data {
  return Object.fromEntries(
    Object.entries(prevData).map(([input, value]) => [sources[input], value]),
  );
}

function showStudent({ person, registrationId }: Participation): object {
  const text = (key: string): string => person?.answers[key]?.toString() ?? "";
  return {
    id: toUuid(person?.accountId ?? registrationId),
    firstName: text("firstName"),
    lastName: text("lastName"),
    email: person?.email ?? "",
    matriculationNumber: "",
    universityLogin: "",
    hasUniversityAccount: false,
    gender: text("gender"),
    nationality: text("country"),
    studyDegree: text("levelOfStudy"),
    studyProgram: text("major"),
    currentSemester: null,
  };
}

export function showParticipation(participation: Participation, inputs: Inputs): object {
  const { id, phaseId, registrationId, passStatus, restrictedData, readableData, prevData } =
    participation;
  return {
    id: toUuid(id),
    coursePhaseID: toUuid(phaseId),
    courseParticipationID: toUuid(registrationId),
    passStatus: passStatus === "notAssessed" ? "not_assessed" : passStatus,
    restrictedData,
    studentReadableData: readableData,
    prevData: showPrevData(prevData, inputs),
    student: showStudent(participation),
  };
}
