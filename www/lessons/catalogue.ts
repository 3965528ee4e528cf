/** The lessons in order. A slug names a lesson's page, and `lw-lesson-SLUG` is its element. */

export const LESSONS = [
  {
    slug: 'correlation',
    name: 'Correlation',
    title: 'Why diffusion is correlated',
    idea: 'An atom that has just jumped is likely to jump back.',
  },
  {
    slug: 'structure',
    name: 'Structure',
    title: 'Correlation and structure',
    idea: 'The more neighbours, the sooner an atom loses its vacancy.',
  },
  {
    slug: 'five-frequency',
    name: 'Five frequencies',
    title: 'The five-frequency model',
    idea: 'A vacancy that stays with a solute can pull it along.',
  },
  {
    slug: 'drag',
    name: 'Drag',
    title: 'Solute drag in a real alloy',
    idea: 'Silicon in nickel changes direction as it warms.',
  },
  {
    slug: 'green-function',
    name: 'Green function',
    title: 'The lattice Green function',
    idea: 'One table counts every path that a vacancy can take.',
  },
  {
    slug: 'anisotropy',
    name: 'Anisotropy',
    title: 'Anisotropy',
    idea: 'With two kinds of jump, correlation depends on direction.',
  },
  {
    slug: 'snoek',
    name: 'Interstitials',
    title: 'Interstitials and the Snoek peak',
    idea: 'Carbon that jumps in time with a vibration damps it.',
  },
  {
    slug: 'channels',
    name: 'Channels',
    title: 'Ions in channels and layers',
    idea: 'In single file a vacancy runs freely, and an ion goes nowhere.',
  },
] as const;

export type Slug = (typeof LESSONS)[number]['slug'];
