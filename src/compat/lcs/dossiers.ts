import { ownCentsSql, visibleCentsSql } from "../../core/features/travel/amounts.ts";
import { dossierSource } from "../../core/for-compat/lcs/dossiers.ts";

export const DOSSIERS = dossierSource({ own: ownCentsSql, visibleTo: visibleCentsSql });
