import { isRecord } from '../runtime/values/record.js';
import type { Arguments } from './command.js';
import type { Config, ConfiguredFile } from './config.js';
import { readerFlags, shapeFlags } from './reader-flags.js';
import type { FlagChoice } from './wording.js';

/** How a message starts that is about another table in the config itself than the prices. */
const otherTable = /^(?:(?:resources|reservations|days)[,:]|(?:lookup|adjustment)(?: "|s\[))/;

/** In a build with a config, an option goes by its flag if that was typed, or if it is for FILE and the config leaves it. */
export function flagChoice(args: Arguments, config: Config, files: readonly ConfiguredFile[]): FlagChoice {
  const hasFile = args.words.length > 0;
  const filesRead = files.filter(({ holdsPrices }) => !(holdsPrices && hasFile));
  const prices = isRecord(config.prices) ? config.prices : {};
  return (flag, option, line) => {
    const file = filesRead.find(({ path }) => line.startsWith(`${path},`) || line.startsWith(`${path}:`));
    const isTyped = args.has(flag);
    if (Object.hasOwn(shapeFlags, flag) && file && !file.holdsPrices) return false;
    if (Object.hasOwn(readerFlags, flag))
      return file ? isTyped && !file.options.includes(option) : isTyped || hasFile;
    if (!option.startsWith('prices.')) return isTyped;
    if (file ? !file.holdsPrices : otherTable.test(line)) return false;
    return isTyped || (hasFile && prices[option.split('.')[1] as string] === undefined);
  };
}
