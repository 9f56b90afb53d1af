// A drawing of a home, from its id, landscape and kind.
import type { JSX } from 'preact';
import { Random } from '../common/random.js';
import { House } from './picture-house.js';
import type { Home } from './shape.js';

const lights = [
  { sky: '#cfe6f0', haze: '#e6f1f0', sun: '#fffbe8', far: '#9dbfcb', near: '#7aa5b0', water: '#5aa9c0' },
  { sky: '#f8d9b8', haze: '#fce9cd', sun: '#f6a665', far: '#cfa79e', near: '#a3898f', water: '#6f9fb0' },
  { sky: '#dcd8ee', haze: '#f4e0e2', sun: '#fff6e6', far: '#a9a5cb', near: '#8489b2', water: '#7f9dc6' },
  { sky: '#bfe2dd', haze: '#e9f2d9', sun: '#fde9a0', far: '#92bbae', near: '#6c9f94', water: '#4aa5ab' },
];
type Light = (typeof lights)[number];

const grounds = {
  coast: ['#ecd7a8', '#dfc48d'],
  hills: ['#b9bd6f', '#9daa5c'],
  lake: ['#86ae78', '#6d9a68'],
  mountains: ['#8fb77a', '#74a26a'],
};

function rolling(random: Random, top: number, rise: number): string {
  const y = () => top - random.whole(0, rise);
  return `M0 ${y()}C60 ${y() - rise} 110 ${top + rise / 2} 170 ${y()}S270 ${y() - rise / 2} 320 ${y()}V190H0z`;
}

function Peak({ x, top, fill }: { x: number; top: number; fill: string }) {
  return (
    <g transform={`translate(${x} ${top})`}>
      <path d="M0 0 130 150H-130z" fill={fill} />
      <path d="M0 0 26 30 13 25 4 36-8 25-26 30z" fill="#fff" opacity=".88" />
    </g>
  );
}

function Water({ top, fill }: { top: number; fill: string }) {
  return (
    <g transform={`translate(0 ${top})`}>
      <path d="M0 0H320V90H0z" fill={fill} />
      <path
        d="M22 12h34m22 13h22m104-15h40m20 14h34M140 7h20"
        stroke="#fff"
        stroke-linecap="round"
        opacity=".45"
      />
    </g>
  );
}

const backdrops: Record<Home['landscape'], (random: Random, light: Light) => JSX.Element> = {
  coast: (random, light) => (
    <>
      <path d={`M320 ${random.whole(62, 80)}q-50-4-76 16t-64 22H320z`} fill={light.far} />
      <Water top={100} fill={light.water} />
      <path d={`M${random.whole(30, 70)} 88l9 17h-9zm-2 4v13h-7z`} fill="#fff" />
    </>
  ),
  hills: (random, light) => (
    <>
      <path d={rolling(random, 98, 20)} fill={light.far} />
      <path d={rolling(random, 126, 18)} fill="#8ba276" />
    </>
  ),
  lake: (random, light) => (
    <>
      <path d={rolling(random, 84, 22)} fill={light.far} />
      <path d={rolling(random, 102, 12)} fill={light.near} />
      <Water top={108} fill={light.water} />
    </>
  ),
  mountains: (random, light) => (
    <>
      <Peak x={random.whole(130, 190)} top={random.whole(22, 40)} fill={light.far} />
      <Peak x={random.whole(20, 80)} top={random.whole(42, 64)} fill={light.near} />
      <Peak x={random.whole(240, 300)} top={random.whole(42, 64)} fill={light.near} />
    </>
  ),
};

const fir = 'M0-46 10-28H6L14-14H9L17-3H2V2H-2V-3H-17L-9-14H-14L-6-28H-10z';
const trees = {
  coast: 'M-1 2V-24H-14C-24-24-22-40 0-40S24-24 14-24H2V2z',
  hills: 'M0-50C8-34 10-10 2-2V2H-2V-2C-10-10-8-34 0-50z',
  lake: fir,
  mountains: fir,
};

export function Picture({ home }: { home: Home }) {
  const random = new Random(Number(home.id), 1);
  const light = random.pick(lights);
  const [ground, foreground] = grounds[home.landscape];
  const x = random.whole(130, 190);
  const treeOffsets = [-random.whole(66, 80), -random.whole(92, 120), random.whole(74, 110)];
  return (
    <svg class="picture" viewBox="0 0 320 190" aria-hidden="true">
      <g transform={random.chance(0.5) ? 'matrix(-1 0 0 1 320 0)' : undefined}>
        <path d="M0 0H320V190H0z" fill={light.sky} />
        <ellipse cx="160" cy="130" rx="260" ry="76" fill={light.haze} />
        <circle cx={random.whole(40, 280)} cy={random.whole(32, 56)} r="16" fill={light.sun} />
        {backdrops[home.landscape](random, light)}
        <path d={`M0 ${random.whole(144, 158)}Q160 128 320 ${random.whole(144, 158)}V190H0z`} fill={ground} />
        <path d={rolling(random, 184, 6)} fill={foreground} />
        {treeOffsets.map((offset, at) => (
          <path
            key={offset}
            d={trees[home.landscape]}
            transform={`translate(${x + offset} ${156 + at * 3}) scale(${random.whole(8, 12) / 10})`}
            fill={at === 1 ? '#2f5d4b' : '#3f7358'}
          />
        ))}
        <g transform={`translate(${x} 158)`}>
          <House kind={home.kind} tint={random.whole(0, 2)} />
          {home.pool && (
            <path
              d="M-34 6H38L48 19H-44z"
              fill="#62c6d9"
              stroke="#fff"
              stroke-width="2.5"
              stroke-linejoin="round"
            />
          )}
        </g>
      </g>
    </svg>
  );
}
