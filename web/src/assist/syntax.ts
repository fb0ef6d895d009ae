// Follows typed words through a command's syntax, written as on its reference page:
// `key [NX | XX] <* | id> field value [field value ...]`.

interface Group {
  optional: boolean;
  repeats: boolean;
  choices: Term[][];
}

/** A string is a keyword if it has no lower-case letter, and otherwise stands for any word. */
type Term = string | Group;

/** One way to take the next word: the term that takes it, and what is left after that. */
interface Move {
  term: string;
  rest: Term[];
}

/** Ambiguous syntax (`key [key ...] timeout`) has several readings; only the likeliest are followed. */
const MAX_READINGS = 8;

/** What the reference pages call an argument that names a key. */
const KEY = /[kK]ey\d?$|^(?:source|src|destination|dest|dst)$/;

export interface Position {
  /** What may still be typed, in redis-cli's notation. */
  remaining: string;
  /** The same, from the first argument that must be given. "" if none must. */
  required?: string;
  /** The keywords that may come next. */
  keywords: string[];
  /** Whether a key's name may come next. */
  takesKey?: boolean;
}

/** Undefined when the words do not fit the syntax. */
export function follow(syntax: string, words: string[]): Position | undefined {
  // Some pages write a required choice in round brackets.
  const angled = syntax.replace(/\(([^()]*\|[^()]*)\)/g, "<$1>");
  const tokens = angled.match(/\.\.\.|[[\]<>|]|(?:(?!\.\.\.)[^\s[\]<>|])+/g) ?? [];
  let readings = parseGroup(tokens, false).choices;
  for (const word of words) {
    const all = readings.flatMap(moves);
    const asKeyword = all.filter(({ term }) => isKeyword(term) && term === word.toUpperCase());
    const asValue = all.filter(({ term }) => !isKeyword(term));
    readings = [...asKeyword, ...asValue].slice(0, MAX_READINGS).map(({ rest }) => rest);
  }
  if (!readings[0]) return undefined;
  const next = readings.flatMap(moves).map(({ term }) => term);
  const firstRequired = readings[0].findIndex((term) => !isOptional(term));
  return {
    remaining: print(readings[0]),
    required: firstRequired < 0 ? "" : print(readings[0].slice(firstRequired)),
    keywords: [...new Set(next.filter(isKeyword))],
    takesKey: next.some((term) => KEY.test(term)),
  };
}

function isKeyword(term: string): boolean {
  return !/[a-z]/.test(term);
}

function isOptional(term: Term | undefined): term is Group {
  return typeof term === "object" && term.optional;
}

function parseGroup(tokens: string[], optional: boolean): Group {
  let choice: Term[] = [];
  const group: Group = { optional, repeats: false, choices: [choice] };
  for (let token = tokens.shift(); token && token !== "]" && token !== ">"; token = tokens.shift()) {
    if (token === "...") group.repeats = true;
    else if (token === "[" || token === "<") choice.push(parseGroup(tokens, token === "["));
    else if (token !== "|") choice.push(token);
    else {
      choice = [];
      group.choices.push(choice);
    }
  }
  return foldRepeat(group);
}

/** In `[A | B [A | B ...]]` the repeat follows either choice, not only the last. */
function foldRepeat(group: Group): Group {
  const last = group.choices.at(-1) ?? [];
  const tail = last.at(-1);
  if (group.choices.length < 2 || !isOptional(tail) || !tail.repeats) return group;
  const folded = { ...group, repeats: true, choices: [...group.choices.slice(0, -1), last.slice(0, -1)] };
  return print([tail]) === print(again(folded)) ? folded : group;
}

function moves(terms: Term[]): Move[] {
  const [first, ...rest] = terms;
  if (first === undefined) return [];
  if (typeof first === "string") return [{ term: first, rest }];
  if (!first.optional) return first.choices.flatMap((choice) => moves([...choice, ...again(first), ...rest]));

  // Neighbouring options come in any order, but an optional value cannot follow a later option.
  const options: Group[] = [];
  for (const term of terms) {
    if (!isOptional(term)) break;
    options.push(term);
  }
  const after = terms.slice(options.length);
  const taken = options.flatMap((option, index) => {
    const others = options.filter((other, at) => at > index || (at < index && startsWithKeyword(other)));
    const then = [...again(option), ...others, ...after];
    return option.choices.flatMap(moves).map((move) => ({ term: move.term, rest: [...move.rest, ...then] }));
  });
  return [...taken, ...moves(after)];
}

function again(group: Group): Group[] {
  return group.repeats ? [{ ...group, optional: true }] : [];
}

function startsWithKeyword(group: Group): boolean {
  return group.choices.flatMap(moves).every(({ term }) => isKeyword(term));
}

function print(terms: Term[]): string {
  const printTerm = (term: Term) => {
    if (typeof term === "string") return term;
    const inside = term.choices.map(print).join("|") + (term.repeats ? " ..." : "");
    return term.optional ? `[${inside}]` : `<${inside}>`;
  };
  return terms.map(printTerm).join(" ");
}
