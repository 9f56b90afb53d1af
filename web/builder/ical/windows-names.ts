import { WINDOWS_TO_IANA_MAP } from 'windows-iana';
import { hourMs, minuteMs } from '../../runtime/values/zone.js';

// Windows has two names for a zone: an id, "W. Europe Standard Time", and a display name in its user's language,
// "(UTC+01:00) Amsterdam, Berlin, Bern, Rom, Stockholm, Wien". Display names vary with language and version, and their
// offset says nothing of summer time. So they are not looked up whole: their places are, and one known place is enough.

/** Places that no IANA zone is named after, and spellings in other languages where a name has no English one. */
const placesByZone = {
  'Etc/GMT+12': 'International Date Line West',
  'Etc/UTC':
    'Coordinated Universal Time, Koordinierte Weltzeit, Temps universel coordonné, Hora universal coordinada',
  'Pacific/Pago_Pago': 'Midway Island',
  'Pacific/Honolulu': 'Hawaii, Hawái',
  'Pacific/Marquesas': 'Marquesas Islands',
  'America/Adak': 'Aleutian Islands',
  'America/Anchorage': 'Alaska',
  'America/Tijuana': 'Baja California',
  'America/Phoenix': 'Arizona',
  'America/Whitehorse': 'Yukon',
  'America/Guatemala': 'Central America, América Central, Centroamérica',
  'America/Regina': 'Saskatchewan',
  'Pacific/Easter': 'Easter Island',
  'America/Cancun': 'Chetumal',
  'America/Port-au-Prince': 'Haiti',
  'America/Havana': 'La Habana',
  'America/Indianapolis': 'Indiana',
  'America/Grand_Turk': 'Turks and Caicos',
  'America/Halifax': 'Atlantic Time, Atlantik, Atlantique, Heure Atlantique, Hora del Atlántico',
  'America/St_Johns': 'Newfoundland, Neufundland, Terre-Neuve, Terranova',
  'America/Sao_Paulo': 'Brasilia',
  'America/Buenos_Aires': 'City of Buenos Aires, Ciudad de Buenos Aires, Ciudad Autónoma de Buenos Aires',
  'America/Bahia': 'Salvador',
  'America/Miquelon': 'Saint Pierre and Miquelon',
  'America/Godthab': 'Greenland',
  'Atlantic/Azores': 'Açores, Azoren',
  'Atlantic/Cape_Verde': 'Cabo Verde Is., Cape Verde Is., Cape Verde Islands, Cabo Verde',
  'Europe/London': 'Edinburgh, Londres, Londra, Londen, Лондон, ロンドン, 伦敦, 倫敦, 런던',
  'Europe/Berlin': 'Bern, Берлин, ベルリン, 柏林, 베를린',
  'Europe/Paris': 'Париж, パリ, 巴黎, 파리',
  'Europe/Budapest': 'Будапешт',
  'Europe/Warsaw': 'Варшава',
  'Africa/Lagos': 'West Central Africa',
  'Europe/Athens': 'Athen, Athènes, Atenas, Atene, Athene, Αθήνα, Афины',
  'Europe/Bucharest': 'București',
  'Europe/Kiev': 'Kyiv, Киев, Київ',
  'Africa/Cairo': 'Kairo, Le Caire, El Cairo, القاهرة',
  'Africa/Johannesburg': 'Pretoria',
  'Asia/Jerusalem': 'Jerusalén, ירושלים',
  'Europe/Moscow': 'Moskau, Moscou, Moscú, Mosca, Москва',
  'Europe/Istanbul': 'Estambul',
  'Asia/Riyadh': 'Riad, الرياض',
  'Asia/Singapore': 'Singapur, Singapour',
  'Asia/Dubai': 'Abu Dhabi',
  'Indian/Mauritius': 'Port Louis',
  'Asia/Yekaterinburg': 'Ekaterinburg, Екатеринбург',
  'Asia/Almaty': 'Astana, Nur-Sultan',
  'Asia/Calcutta': 'Chennai, Kolkata, Mumbai, New Delhi',
  'Asia/Colombo': 'Sri Jayawardenepura',
  'Asia/Katmandu': 'Kathmandu',
  'Asia/Rangoon': 'Yangon',
  'Asia/Bangkok': 'Hanoi, กรุงเทพฯ',
  'Asia/Shanghai': 'Beijing, Peking, Pékin, 北京',
  'Asia/Taipei': '台北',
  'Asia/Tokyo': 'Osaka, Sapporo, 東京',
  'Asia/Seoul': 'Seúl, 서울',
  'Australia/Adelaide': 'Adelaida',
  'Australia/Sydney': 'Canberra',
  'Australia/Lord_Howe': 'Lord Howe Island',
  'Pacific/Bougainville': 'Bougainville Island',
  'Pacific/Norfolk': 'Norfolk Island',
  'Pacific/Guadalcanal': 'Solomon Is., Solomon Islands, New Caledonia',
  'Asia/Srednekolymsk': 'Chokurdakh',
  'Pacific/Auckland': 'Wellington',
  'Pacific/Chatham': 'Chatham Islands',
  'Pacific/Tongatapu': "Nuku'alofa",
  'Pacific/Apia': 'Samoa',
  'Pacific/Kiritimati': 'Kiritimati Island',
};

/** The zones that are called "… (US & Canada)", with their English names and their winter offsets in hours. */
const northAmerica = [
  ['America/New_York', 'eastern', -5],
  ['America/Chicago', 'central', -6],
  ['America/Denver', 'mountain', -7],
  ['America/Los_Angeles', 'pacific', -8],
] as const;
const andCanada = /\([^()]{2,}(?:[ck]anad|канад|カナダ|加拿大|캐나다)[^()]*\)/;
const offsetPrefix = /^\(?(?:utc|gmt)(?: ?([+\-−]) ?(\d\d?)(?:[:.]?(\d\d))?)?(?:\)| |$)/;

/** Drops only Latin, Greek and Cyrillic accents: in other scripts a mark makes another letter, as in カナダ. */
const plain = (text: string) =>
  text
    .normalize('NFKD')
    .replace(/[\u0300-\u036f]/g, '')
    .normalize()
    .toLowerCase();
const keyOf = (place: string) => plain(place).replace(/[^\p{L}\d]/gu, '');

let zonesByPlace: Map<string, string[]> | undefined;

function zonesAt(place: string): string[] {
  if (!zonesByPlace) {
    zonesByPlace = new Map();
    const cities = WINDOWS_TO_IANA_MAP.flatMap(({ iana }): readonly string[] => iana)
      .filter((zone) => /^(?!Etc).*\//.test(zone))
      .map((zone) => [zone, zone.slice(zone.lastIndexOf('/') + 1)] as const);
    for (const [zone, places] of [...cities, ...Object.entries(placesByZone)]) {
      for (const key of places.split(',').map(keyOf))
        zonesByPlace.set(key, [...new Set(zonesByPlace.get(key)).add(zone)]);
    }
  }
  return zonesByPlace.get(keyOf(place)) ?? [];
}

/** The IANA zone of a Windows id, in any letter case. */
export function zoneOfWindowsName(name: string): string | undefined {
  const wanted = name.toLowerCase();
  return WINDOWS_TO_IANA_MAP.find(
    ({ windowsName, territory }) => territory === '001' && windowsName.toLowerCase() === wanted,
  )?.iana[0];
}

function regionOf(label: string, offset: number | undefined): string | undefined {
  const isShared = andCanada.test(label);
  const named = northAmerica.find(([, word]) =>
    isShared ? label.startsWith(word) : offset !== undefined && label === `${word} time`,
  );
  if (named) return named[0];
  if (isShared) return northAmerica.find(([, , hours]) => hours * hourMs === offset)?.[0];
  const [, hours] = /^coordinated universal time([+-]\d\d)$/.exec(label) ?? [];
  // The sign of an Etc zone is the other way round.
  return hours && `Etc/GMT${+hours < 0 ? '+' : '-'}${Math.abs(+hours)}`;
}

/** The offset that a display name opens with, and the IANA zones of the places that it names. */
export function readDisplayName(name: string): { offset: number | undefined; zones: string[] } {
  const text = plain(name.slice(0, 200));
  const [prefix = '', sign = '+', hours = 0, minutes = 0] = offsetPrefix.exec(text) ?? [];
  const size = Number(hours) * hourMs + Number(minutes) * minuteMs;
  const offset = prefix ? (sign === '+' ? size : 0 - size) : undefined;
  const label = text.slice(prefix.length).trim();
  const region = zoneOfWindowsName(label) ?? regionOf(label, offset);
  const places = label
    .split(/[,;:/()、،]| - /)
    .map(zonesAt)
    .filter((zones) => zones.length > 0);
  // With no offset to check it by, one name such as "London" or "Georgetown" could be anywhere.
  const isSure = offset !== undefined || region !== undefined || places.length > 1;
  return { offset, zones: isSure ? [...(region ? [region] : []), ...places.flat()] : [] };
}
