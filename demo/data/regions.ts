import type { Home } from '../stays/shape.js';

export interface Region {
  name: string;
  landscape: Home['landscape'];
  /** A night in a small home, between seasons. */
  nightly: number;
  towns: string[];
}

const region = (name: string, landscape: Region['landscape'], nightly: number, towns: string): Region => ({
  name,
  landscape,
  nightly,
  towns: towns.split(', '),
});

export const regions = [
  region('Algarve', 'coast', 82, 'Lagos, Tavira, Sagres, Olhão, Aljezur, Carvoeiro'),
  region('Brittany', 'coast', 84, 'Dinard, Quiberon, Roscoff, Concarneau, Cancale, Paimpol'),
  region('Dalmatia', 'coast', 80, 'Hvar, Trogir, Korčula, Makarska, Primošten, Vis'),
  region('Dolomites', 'mountains', 72, 'Ortisei, Corvara, Canazei, San Candido, Castelrotto'),
  region('Finnish Lakeland', 'lake', 78, 'Savonlinna, Puumala, Mikkeli, Punkaharju, Sysmä'),
  region('Provence', 'hills', 86, 'Gordes, Lourmarin, Bonnieux, Roussillon, Valensole'),
  region('Salzkammergut', 'lake', 85, 'Hallstatt, Mondsee, Altaussee, Gmunden, Fuschl am See'),
  region('Tuscany', 'hills', 83, 'Pienza, Cortona, Volterra, Montalcino, Greve in Chianti'),
  region('Tyrol', 'mountains', 70, 'Alpbach, Seefeld, Mayrhofen, Sölden, Ellmau'),
];

interface Character {
  kinds: Home['kind'][];
  /** What homes are named after. */
  names: string[];
  /** Prices from January to December, against the region's usual one. */
  seasons: number[];
  pool: number;
  sauna: number;
}

const words = (text: string) => text.split(', ');
const summer = [0.8, 0.8, 0.85, 1, 1.1, 1.35, 1.7, 1.75, 1.3, 1, 0.8, 0.9];

export const landscapes: Record<Home['landscape'], Character> = {
  coast: {
    kinds: ['Villa', 'Cottage', 'Apartment'],
    names: words(
      'Driftwood, Samphire, Tamarisk, Sandpiper, Harbour Light, Salt Pan, Blue Cove, Sea Holly, Low Tide, Dune, ' +
        'Cormorant, Headland, White Sail, Anchorage, Pebble Bay, Seagrass, Old Quay, Trade Wind',
    ),
    seasons: summer,
    pool: 0.4,
    sauna: 0.05,
  },
  hills: {
    kinds: ['Villa', 'Farmhouse', 'Cottage', 'Apartment'],
    names: words(
      'Fig Tree, Cypress, Olive Press, Lavender, Old Vine, Almond, Quince, Sunflower, Wild Thyme, Terracotta, ' +
        'Mulberry, Bell Tower, Poppy Field, Walnut, Dovecote, Apricot, Stone Well, Pomegranate',
    ),
    seasons: summer,
    pool: 0.55,
    sauna: 0.05,
  },
  lake: {
    kinds: ['Cabin', 'Cottage', 'Villa'],
    names: words(
      'Birch, Heron, Still Water, Reed Bank, Kingfisher, Alder, Bilberry, Long Jetty, Otter, Water Lily, ' +
        'Morning Mist, Pine Shore, Cloudberry, Willow, Far Island, Dragonfly, Moss, Old Ferry',
    ),
    seasons: summer,
    pool: 0.08,
    sauna: 0.7,
  },
  mountains: {
    kinds: ['Cabin', 'Farmhouse', 'Apartment'],
    names: words(
      'Larch, Edelweiss, Marmot, High Pasture, Gentian, Snowline, Ibex, Stone Pine, First Light, Hayloft, ' +
        'Chamois, Glacier View, Alpenglow, Timberline, Mill Brook, Spruce, Eagle Rock, South Ridge',
    ),
    seasons: [1.3, 1.5, 1.2, 0.9, 0.85, 1, 1.3, 1.35, 1.05, 0.9, 0.85, 1.3],
    pool: 0.08,
    sauna: 0.55,
  },
};
