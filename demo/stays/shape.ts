export interface Home {
  id: string;
  name: string;
  town: string;
  region: string;
  landscape: 'coast' | 'hills' | 'lake' | 'mountains';
  kind: 'Apartment' | 'Cabin' | 'Cottage' | 'Farmhouse' | 'Villa';
  bedrooms: number;
  sleeps: number;
  rating: string;
  pool: boolean;
  sauna: boolean;
  pets: boolean;
  charger: boolean;
  min_nights: number;
}

/** The yes-or-no fields of a home, with their labels. */
export const features = { pool: 'Pool', sauna: 'Sauna', pets: 'Pets welcome', charger: 'Car charger' };
export type Feature = keyof typeof features;
export const featureNames = Object.keys(features) as Feature[];

export interface Reservation {
  id: string;
  resource: string;
  from: string;
  to: string;
  seats: number;
  /** Filled for the visitor's own bookings only. */
  total: string | null;
}

/** The days `[from, to)`. */
export interface Nights {
  from: string;
  to: string;
}

/** The types of the homes' book. */
export interface Homes {
  resources: { row: Home; input: Home };
  reservations: { row: Reservation; input: Reservation };
  prices: {
    row: { amount: string };
    input: { amount: string };
    facts: { home: string; date: string; weekday: string; nights: number };
  };
}
