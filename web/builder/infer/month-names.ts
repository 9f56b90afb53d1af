import { foldAccents } from '../../runtime/values/folding.js';

// Written out rather than asked of Intl, so that a file reads the same on every host.
// English, German, French, Spanish, Italian, Dutch and Portuguese, without accents.
const monthNames = [
  'january januar janner janvier enero gennaio januari janeiro',
  'february februar fevrier febrero febbraio februari fevereiro',
  'march marz maerz mrz mars marzo maart mrt marco',
  'april avril abril aprile',
  'may mai mayo maggio mei maio',
  'june juni juin junio giugno junho',
  'july juli juillet julio luglio julho',
  'august aout agosto augustus',
  'september septembre septiembre settembre setembro',
  'october oktober octobre octubre ottobre outubro',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dicembre dezembro',
].map((names) => names.split(' '));

/** The month, from 1, that a name or its first three or more letters stand for. */
export function monthNamed(word: string): number | undefined {
  const start = foldAccents(word);
  const fits = monthNames.map((names) => start.length >= 3 && names.some((name) => name.startsWith(start)));
  const index = fits.indexOf(true);
  return index >= 0 && index === fits.lastIndexOf(true) ? index + 1 : undefined;
}
