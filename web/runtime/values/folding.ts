// Three forms in which texts are compared when their spellings may differ, from the strictest to the loosest.

/** A name without its letter case and outer spaces: ` Größe ` is `größe`. */
export function foldName(name: string): string {
  return name.normalize('NFC').trim().toLowerCase();
}

/** A text without its letter case and accents: `März 2027` is `marz 2027`. */
export function foldAccents(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** A name without its letter case, accents and separators: `Min_Stück` is `minstuck`. */
export function lettersAndDigits(name: string): string {
  return name
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}
