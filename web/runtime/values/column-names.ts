import { lettersAndDigits } from './folding.js';

const quantity =
  'quantity|quantities|qty|qnty|qte|qtd|qtde|moq|quantite|quantita|quantidade|cantidad|mengen?|stuckzahl|stueckzahl|anzahl|aantal';
const count = 'units|pieces|pcs|stuck|stueck|stk';
/** Words that leave it the quantity that is bought. `pack`, `stock` and the like make it another. */
const qualifier =
  'min|minimum|mindest|max|maximum|lower|upper|from|to|ab|bis|start|order|ordered|purchase|bestell|line|item|price|band|bracket|break|level|tier|staffel|range|threshold';

function nameTest(words: string): (name: string) => boolean {
  const pattern = new RegExp(`^(?:${qualifier}){0,2}(?:${words})(?:(?:${qualifier})s?){0,2}$`);
  return (name) => pattern.test(lettersAndDigits(name));
}

/** Whether a column or condition is named as the quantity of a purchase: `Quantity`, `qty`, `min_qty`, `minQuantity`. */
export const isQuantityName = nameTest(quantity);

/** Whether it is named as a count, which may be of what is bought or of what is in it: `units`, `min_pieces`. */
export const isCountName = nameTest(count);

/** The column that holds what stands in place of an amount. */
export const noteField = '$note';
