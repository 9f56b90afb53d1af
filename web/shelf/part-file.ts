// Hosts unpack or retype a file that ends in `.gz`, and some refuse an ending that they do not know.

/** The name of the file that holds a part. */
export function partFile(name: string): string {
  return `${name}.ratebook.bin`;
}

export function isPartFile(file: string): boolean {
  return /^[\da-f]{16}\.ratebook\.bin$/.test(file);
}
