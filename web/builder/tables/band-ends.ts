import type { Member } from '../../runtime/core/enums.js';

interface BandEnd {
  column: 'first' | 'upper';
  /** The kind of condition that it makes alone. */
  kind: Member<'ConditionKind'>;
  /** For a lower end: the kind that it makes with an upper one. */
  paired?: Member<'ConditionKind'>;
  /** Whether the band starts or ends just after it, so that a bare date stands for its whole day. */
  through?: true;
}

const ends = {
  from: { column: 'first', kind: 'threshold', paired: 'range' },
  above: { column: 'first', kind: 'over', paired: 'above', through: true },
  to: { column: 'upper', kind: 'range' },
  through: { column: 'upper', kind: 'range', through: true },
  upTo: { column: 'upper', kind: 'upTo', through: true },
} satisfies Record<string, BandEnd>;

/** The options of a condition that name a column as an end of its bands. The lower ends come first. */
export const bandEnds: Record<keyof typeof ends, BandEnd> = ends;

export const bandEndNames = Object.keys(bandEnds) as (keyof typeof bandEnds)[];
