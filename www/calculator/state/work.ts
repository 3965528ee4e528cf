/** What the user has made: one problem that is being edited, and what is set beside it. */

import type { MeasuredPoint, Problem } from '../../solver/types.ts';

/** A common structure with its lattice constants. */
export interface Structure {
  id: string;
  constants: Record<string, number>;
  species: string[];
}

/** Where the crystal came from, so that the form can show it again. */
export interface Origin {
  preset?: string;
  structure?: Structure;
  /** Whether the preset has been changed. */
  edited?: boolean;
  /** Of a file. */
  name?: string;
  /** Whether the user typed the title, or the source, rather than opened it with the data. */
  typedTitle?: boolean;
  typedSource?: boolean;
}

/** One solute or mechanism of a comparison. */
export interface Case {
  problem: Problem;
  /** One that the user typed, in place of the solute's or the defect's. */
  name?: string;
  /** A pinned case shares nothing. The others follow each other's changes to the host. */
  pinned?: boolean;
}

export interface MeasuredSet {
  name: string;
  points: MeasuredPoint[];
}

/** How a plot is saved. Limits are in K, 1000/K or m²/s; sizes in mm; the font's in points. */
export interface FigureStyle {
  xFrom?: number;
  xTo?: number;
  yFrom?: number;
  yTo?: number;
  xLabel?: string;
  yLabel?: string;
  width?: number;
  height?: number;
  font?: number;
}

/** All but the problem in hand. */
export interface Workspace extends Omit<Case, 'problem'> {
  /** The cases that it is compared with. */
  others?: Case[];
  /** How many of those come before it. */
  place?: number;
  measured?: MeasuredSet[];
  /** By the plot's name. */
  figures?: Record<string, FigureStyle>;
}

export interface Work extends Case, Workspace {
  origin: Origin;
}

/** Undefined where the problem is all that there is. */
export function workspaceOf({ name, pinned, others, place, measured, figures }: Workspace): Workspace | undefined {
  return others || measured || figures ? { name, pinned, others, place, measured, figures } : undefined;
}
