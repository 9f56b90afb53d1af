const quantity =
  'quantity|quantities|qty|qnty|qte|quantite|quantita|quantidade|cantidad|menge|stuckzahl|stueckzahl|anzahl|aantal';
/** Words that leave it the quantity that is bought. `pack`, `stock` and the like make it another. */
const qualifier =
  'min|minimum|mindest|max|maximum|from|to|ab|start|order|ordered|bestell|line|item|band|break|tier|staffel|range|threshold';
const quantityName = new RegExp(`^(?:${qualifier}){0,2}(?:${quantity})(?:(?:${qualifier})s?){0,2}$`);

/** Whether a column or condition is named as the quantity of a purchase: `Quantity`, `qty`, `min_qty`, `minQuantity`. */
export function isQuantityName(name: string): boolean {
  return quantityName.test(
    name
      .normalize('NFD')
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]/gu, ''),
  );
}
