/** For each country: its price level, then its hubs, its large cities and its smaller ones. */
const countries: [level: number, hubs: string, large: string, small: string][] = [
  [1.04, 'Vienna', 'Graz, Linz, Salzburg', 'Innsbruck, Klagenfurt, Villach'],
  [1.06, 'Brussels', 'Antwerp, Ghent, Liège', 'Bruges, Leuven, Namur'],
  [0.82, 'Zagreb', 'Split, Rijeka', 'Osijek, Zadar'],
  [0.8, 'Tallinn', 'Tartu', 'Pärnu'],
  [0.95, 'Helsinki', 'Tampere, Turku, Oulu', 'Kuopio, Lahti, Vaasa'],
  [
    1.02,
    'Paris, Lyon, Marseille',
    'Toulouse, Bordeaux, Lille, Nantes, Nice, Strasbourg, Rennes, Montpellier',
    'Grenoble, Dijon, Angers, Reims, Brest, Tours',
  ],
  [
    1.08,
    'Berlin, Frankfurt, Hamburg, Munich, Düsseldorf',
    'Cologne, Stuttgart, Leipzig, Dresden, Hanover, Nuremberg, Bremen, Dortmund',
    'Freiburg, Kiel, Rostock, Erfurt, Kassel, Ulm, Münster',
  ],
  [0.92, 'Athens', 'Thessaloniki', 'Patras, Heraklion'],
  [1.12, 'Dublin', 'Cork', 'Galway, Limerick'],
  [
    0.97,
    'Milan, Rome',
    'Turin, Naples, Bologna, Florence, Genoa, Palermo, Bari',
    'Verona, Trieste, Parma, Cagliari, Perugia',
  ],
  [0.76, 'Riga, Vilnius', 'Kaunas', 'Klaipėda, Liepāja'],
  [1.15, 'Luxembourg', '', ''],
  [0.96, 'Amsterdam, Rotterdam', 'The Hague, Utrecht, Eindhoven', 'Groningen, Maastricht, Nijmegen'],
  [0.86, 'Lisbon', 'Porto', 'Braga, Coimbra, Faro'],
  [0.81, 'Bratislava, Ljubljana', 'Košice', 'Maribor, Žilina'],
  [
    0.9,
    'Madrid, Barcelona',
    'Valencia, Seville, Bilbao, Málaga, Zaragoza',
    'Vigo, Granada, Alicante, Santander, Valladolid',
  ],
];

export interface City {
  name: string;
  /** 0 for a hub, 1 for a large city, 2 for a smaller one. */
  tier: number;
  level: number;
}

export const cities: City[] = countries.flatMap(([level, ...tiers]) =>
  tiers.flatMap((names, tier) => (names ? names.split(', ') : []).map((name) => ({ name, tier, level }))),
);
