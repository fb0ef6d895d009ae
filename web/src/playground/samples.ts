// Small data sets, all made up.
import { button, el } from "./dom.ts";
import { typeBadge } from "./draw/types.ts";

interface Sample {
  title: string;
  about: string;
  types: string[];
  /** It starts by deleting its own keys, so it can be loaded twice. The key written last is the one shown. */
  lines: string[];
  /** The search index that it makes, which is dropped first if it is there. */
  index?: string;
}

const HOUR = 3_600_000;
const MIDSUMMER = Date.UTC(2026, 5, 21);

/** Two days of hourly temperatures: a daily swing, a slow warming and a little wobble. */
const TEMPERATURES = Array.from({ length: 48 }, (_, hour) =>
  (16 + hour / 16 - 6 * Math.cos(((hour - 3) * Math.PI) / 12) + Math.sin(hour * 2.3) / 2).toFixed(1),
);

function temperatureLines(): string[] {
  const samples = TEMPERATURES.map((degrees, hour) => `roof:temp ${MIDSUMMER + hour * HOUR} ${degrees}`);
  return [0, 12, 24, 36].map((from) => `TS.MADD ${samples.slice(from, from + 12).join(" ")}`);
}

const SAMPLES: Sample[] = [
  {
    title: "Arcade",
    about: "A leaderboard, a player and her daily visits.",
    types: ["zset", "hash", "set"],
    lines: [
      "DEL arcade:scores arcade:player:zoe arcade:badges arcade:visits",
      'HSET arcade:player:zoe name "Zoë" level 14 ship Kestrel',
      "SADD arcade:badges first-win night-owl no-damage marathon",
      "BITFIELD arcade:visits SET u32 0 3690634971 SET u32 32 4058971836",
      "SET arcade:boost double-points EX 90",
      "ZADD arcade:scores 9120 zoe 8450 kenji 7300 amara 5980 luis 4410 ingrid 2750 tariq",
      "# Try: ZINCRBY arcade:scores 5000 ingrid",
    ],
  },
  {
    title: "Web shop",
    about: "A session and a cart that expire, and a job queue.",
    types: ["string", "hash", "list"],
    lines: [
      "DEL shop:cart:81 shop:jobs",
      'SET shop:banner "Grüße, καλημέρα! Teapots at 9 €"',
      "SET shop:session:81 signed-in EX 3600",
      "SET shop:code:81 493027 EX 45",
      "HSET shop:cart:81 teapot 1 cups 4 coupon SPRING10",
      "HEXPIRE shop:cart:81 120 FIELDS 1 coupon",
      "RPUSH shop:jobs charge:1041 receipt:1041 pack:1041 charge:1042 receipt:1042",
      "# Try: skip a minute, or LPOP shop:jobs",
    ],
  },
  {
    title: "Kitchen",
    about: "A stream of orders, read by two groups.",
    types: ["stream"],
    lines: [
      "DEL kitchen:orders",
      "XADD kitchen:orders 1-0 table 4 dish ramen",
      "XADD kitchen:orders 2-0 table 9 dish gyoza note extra-crisp",
      "XADD kitchen:orders 3-0 table 2 dish udon",
      "XADD kitchen:orders 4-0 table 4 dish mochi",
      "XGROUP CREATE kitchen:orders cooks 0",
      "XGROUP CREATE kitchen:orders billing $",
      "XREADGROUP GROUP cooks mei COUNT 2 STREAMS kitchen:orders >",
      "XACK kitchen:orders cooks 1-0",
      "# Try: XREADGROUP GROUP cooks omar STREAMS kitchen:orders >",
    ],
  },
  {
    title: "Tea room",
    about: "A menu as a document, and flavours as vectors.",
    types: ["ReJSON-RL", "vectorset"],
    lines: [
      "DEL tea:menu tea:flavours",
      `VADD tea:flavours VALUES 5 0.9 0.1 -0.4 0.2 -0.7 sencha SETATTR '{"hot":true}'`,
      "VADD tea:flavours VALUES 5 0.8 0.4 -0.2 0.6 -0.5 matcha",
      "VADD tea:flavours VALUES 5 -0.6 0.2 0.9 0.5 0.3 assam",
      "VADD tea:flavours VALUES 5 -0.8 -0.5 0.6 0.1 0.9 lapsang",
      `JSON.SET tea:menu $ '{"open":true,"teas":[{"name":"sencha","price":4.5,"tags":["green","grassy"]},` +
        `{"name":"assam","price":4,"tags":["black"]}],"special":null}'`,
      "# Try: JSON.NUMINCRBY tea:menu $..price 1, or VSIM tea:flavours ELE sencha",
    ],
  },
  {
    title: "Weather station",
    about: "Two days of readings, and how they spread.",
    types: ["TSDB-TYPE", "TDIS-TYPE"],
    lines: [
      "DEL roof:temp roof:spread roof:alerts",
      "ARMSET roof:alerts 3 dew 4 fog 15 heat 39 heat 40 thunder",
      "TDIGEST.CREATE roof:spread",
      `TDIGEST.ADD roof:spread ${TEMPERATURES.join(" ")}`,
      "TS.CREATE roof:temp LABELS unit celsius",
      ...temperatureLines(),
      "# Try: TS.RANGE roof:temp - + AGGREGATION max 86400000",
    ],
  },
  {
    title: "Site traffic",
    about: "Visitors and pages, counted in very little memory.",
    types: ["MBbloom--", "CMSk-TYPE", "TopK-TYPE"],
    lines: [
      "DEL site:visitors site:seen site:online site:hits site:top",
      "PFADD site:visitors u1 u2 u3 u4 u5 u6 u7 u8 u9",
      "BF.RESERVE site:seen 0.01 25",
      "BF.MADD site:seen u1 u2 u3 u4 u5 u6 u7 u8 u9",
      "CF.INSERT site:online CAPACITY 64 ITEMS u2 u3 u5 u7 u8",
      "CMS.INITBYDIM site:hits 16 4",
      "CMS.INCRBY site:hits /home 90 /docs 64 /pricing 31 /blog 22 /jobs 7",
      "TOPK.RESERVE site:top 4 50 4 0.9",
      "TOPK.INCRBY site:top /home 90 /docs 64 /pricing 31 /blog 22 /jobs 7",
      "# Try: BF.EXISTS site:seen u10",
    ],
  },
  {
    title: "Seed shop",
    about: "A catalogue to search by word, kind and price.",
    types: ["hash", "trietype0"],
    index: "seeds",
    lines: [
      "DEL seed:1 seed:2 seed:3 seed:4 seed:5 seed-names",
      "FT.CREATE seeds PREFIX 1 seed: SCHEMA name TEXT WEIGHT 2 about TEXT kind TAG price NUMERIC SORTABLE",
      'FT.SUGADD seed-names "sweet pea" 9',
      'FT.SUGADD seed-names "sweet basil" 6',
      'FT.SUGADD seed-names "snap pea" 4',
      'HSET seed:1 name "Sweet pea" about "Scented, and climbs a sunny wall" kind flower price 2.5',
      'HSET seed:2 name "Runner bean" about "A climbing crop for all summer" kind vegetable price 3.2',
      'HSET seed:3 name "Snap pea" about "Sweet pods, best eaten raw" kind vegetable price 2.8',
      'HSET seed:4 name "Sweet basil" about "Scented leaves for a sunny sill" kind herb price 1.9',
      'HSET seed:5 name Nasturtium about "Climbs or trails, with peppery flowers" kind flower,herb price 2.2',
      '# Try: FT.SEARCH seeds "climb @price:[0 3]" RETURN 1 about HIGHLIGHT',
    ],
  },
];

/** A card for each sample. */
export function sampleCards(play: (transcript: string) => void, hasIndex: (name: string) => boolean): HTMLElement {
  const cards = SAMPLES.map(({ title, about, types, lines, index }) => {
    const badges = el("span", "badges", types.map(typeBadge), { "aria-hidden": "true" });
    const load = () => play([...(index && hasIndex(index) ? [`FT.DROPINDEX ${index}`] : []), ...lines].join("\n"));
    return button("", [el("strong", "", [title]), " ", el("span", "", [about]), badges], load);
  });
  return el("div", "cards", cards);
}
