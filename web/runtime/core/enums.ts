import { enums } from './boundary.js';

/** An enum of the core. */
export type EnumName = keyof typeof enums;
/** The name of one of its members. */
export type Member<Name extends EnumName> = (typeof enums)[Name][number];

/** The number of each member of an enum. */
export function codesOf<Name extends EnumName>(name: Name): Record<Member<Name>, number> {
  return Object.fromEntries(enums[name].map((member, code) => [member, code])) as Record<
    Member<Name>,
    number
  >;
}
