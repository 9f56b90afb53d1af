import type { Member } from '../../runtime/core/enums.js';

interface BandEnd {
  column: 'first' | 'upper';
  /** The kind of condition that it makes. Where a condition has several ends, the last one here decides. */
  kind: Member<'ConditionKind'>;
  /** Whether it is an upper end that lies in the band. */
  through?: true;
}

/** The options of a condition that name a column as an end of its bands. */
export const bandEnds = {
  from: { column: 'first', kind: 'threshold' },
  to: { column: 'upper', kind: 'range' },
  through: { column: 'upper', kind: 'range', through: true },
  upTo: { column: 'upper', kind: 'upTo', through: true },
} satisfies Record<string, BandEnd>;

export const bandEndNames = Object.keys(bandEnds) as (keyof typeof bandEnds)[];
