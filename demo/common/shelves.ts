import { openShelf, type Shelf } from 'ratebook/shelf';

export const shelfNames = ['tariff', 'homes'] as const;
export type ShelfName = (typeof shelfNames)[number];

/** The same for every version, so that a visitor downloads only the parts that have changed. */
export const shelfPath = (name: ShelfName) => `/shelves/${name}/`;

const opened = new Map<ShelfName, Promise<Shelf>>();

/** The page's one shelf of this name. After a failure, the next call tries again. */
export async function shelfOf(name: ShelfName): Promise<Shelf> {
  if (!opened.has(name)) opened.set(name, openShelf(shelfPath(name)));
  try {
    return await opened.get(name)!;
  } catch (error) {
    opened.delete(name);
    throw error;
  }
}
