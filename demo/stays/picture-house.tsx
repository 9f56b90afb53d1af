import type { Home } from './shape.js';

const windows = (y: number, ...xs: number[]) => xs.map((x) => `M${x} ${y}h9v11h-9z`).join('');
const door = (x: number) => `M${x} 0v-15a5.5 5.5 0 0 1 11 0V0z`;

/** Outlines with the origin at the middle of the ground floor. */
const houses: Record<Home['kind'], { walls: string; roof: string; openings: string; colours: string[] }> = {
  Apartment: {
    walls: 'M-42 0V-66H8V-46H44V0z',
    roof: 'M-46-66l7-9H5l7 9zM8-46v-8H41l7 8z',
    openings:
      windows(-59, -35, -21, -7) +
      windows(-39, -35, -21, -7, 14, 28) +
      windows(-19, -35, -7, 14, 28) +
      door(-22),
    colours: ['#f6d9a4', '#f3c4b0', '#fbf4e6'],
  },
  Cabin: {
    walls: 'M-32 0V-28L0-56 32-28V0z',
    roof: 'M0-63 42-26l-4 5L0-54-38-21l-4-5zM17-58h8v18l-8-7z',
    openings: windows(-21, -23, 14) + windows(-41, -4.5) + door(-5.5),
    colours: ['#b5533f', '#b9834f', '#d9a566'],
  },
  Cottage: {
    walls: 'M-38 0V-28H38V0z',
    roof: 'M-44-27l13-24H16v-8h8v8h7l13 24z',
    openings: windows(-20, -28, 19) + door(-5.5),
    colours: ['#fbf4e6', '#f6e0b4', '#f5d5c8'],
  },
  Farmhouse: {
    walls: 'M-50 0V-42L-22-60 6-42V-26H52V0z',
    roof: 'M-22-66 13-43l-3 5L-22-58-54-38l-3-5zM6-25V-41H47L57-25z',
    openings: windows(-41, -38, -15) + windows(-19, -43, -10, 14, 34) + door(-27.5),
    colours: ['#ecd3a7', '#fbf4e6', '#e6bf98'],
  },
  Villa: {
    walls: 'M-54 0V-26H-28V-48H28V-26H54V0z',
    roof: 'M-34-47l16-14H18l16 14zM-59-25l11-10h20v10zM28-25v-10H48l11 10z',
    openings: windows(-41, -20, -4.5, 11) + windows(-19, -45, 36) + door(-21) + door(-5.5) + door(10),
    colours: ['#fffaf0', '#f8e2b8', '#f6d3c0'],
  },
};

const roofs = ['#4a4a55', '#b85c42', '#8a4a3a'];

/** `tint` is 0, 1 or 2. */
export function House({ kind, tint }: { kind: Home['kind']; tint: number }) {
  const { walls, roof, openings, colours } = houses[kind];
  return (
    <>
      <ellipse rx="62" ry="4" opacity=".1" />
      <path d={walls} fill={colours[tint]} />
      <path d={roof} fill={kind === 'Cabin' ? roofs[0] : roofs[tint]} />
      <path d={openings} fill={kind === 'Cabin' ? '#ffe6a8' : '#46626f'} />
    </>
  );
}
