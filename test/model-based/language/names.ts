/** The names that the package is given. The reference never sees them. */
import fc from 'fast-check';
import { constructorsOf, sorts } from './sorts';
import { symbols } from './symbols';

const words = (text: string) => text.split(' ');

const builtInFamilies = [
  words('assert push exit check-sat set-logic define-fun'),
  words('let forall exists as par match lambda _ ! NUMERAL'),
  words('true false and not ite = distinct select store'),
  words('+ - div mod abs bvadd concat fp.min str.len RNE pi'),
  words('arctan2 case-def recfun-num-rounds div0 mod0 /0 const is'),
  words('Int Bool Real Array String List BitVec Seq Set nil insert'),
];

/** Whether a script can declare the name between bars, and mean nothing else by it. */
export const isDeclarable = (name: string) => !/[|\\]/.test(name) && !builtInFamilies.flat().includes(name);

/** A program takes its names from one or two of these families, so that related ones meet. */
const families = [
  words('k!0 k!1 k!2 k!3 k!4 k!5'),
  words('x!0 x!1 c!0 c!1 z3name!0 elem!0 k!0!01 k!00'),
  words('bound!0 bound!1 bound!2'),
  words('$1 $2 $3 a!1 ?x1 $x1'),
  words('arg0 arg1 x!0 :var'),
  words('Stack Stack!1 Stack!2 Stack!1!1 is_Stack is-Stack'),
  words('Node!val!0 Node!val!1 Node @Node_0 .def_0'),
  ...builtInFamilies,
  words('oo epsilon __proto__ constructor toString name length'),
  ['x', '|x|', 'x ', 'X', 'ｘ', 'x|', 'x\\', 'x%7C', 'x_'],
  ['1', '01', '1.0', '-1', '#b1', '#x1', 'k!1'],
  ['a b', '(a)', ')', '"a"', ';a', 'a\nb', ':named', 'é', 'e\u0301', '😀'],
];

/** Everything that has a name, with its rivals: two things of one rivalry and one name would be one thing. */
const rivalries: Record<string, string> = Object.fromEntries([
  ...Object.entries(sorts).flatMap(([sort, { kind }]) => {
    if (kind === 'uninterpreted') return [[sort, 'uninterpreted sorts']];
    if (kind !== 'datatype') return [];
    const members = constructorsOf(sort).flatMap(([name, fields]) => [
      [name, `constructors of ${sort}`],
      ...fields.map(([field]) => [field, `fields of ${sort}`]),
    ]);
    return [[sort, sort], ...members];
  }),
  ...Object.entries(symbols).map(([name, { domain, range, isFresh, definition }]) => [
    name,
    isFresh || definition ? name : `${domain} to ${range}`,
  ]),
  ['group', 'soft groups'],
]);

/** For some things, a nasty name. The others go by their own, harmless ones. */
export type Names = Record<string, string>;

export const nameOf = (names: Names, thing: string) => names[thing] ?? thing;

class RandomNames extends fc.Arbitrary<Names> {
  generate(random: fc.Random) {
    const pick = <T>(items: T[]) => items[random.nextInt(0, items.length - 1)];
    const pool = [...pick(families), ...(random.nextBoolean() ? pick(families) : [])];
    const palette = Array.from({ length: pick([1, 2, 4, 8]) }, () => pick(pool));
    const share = pick([0, 0.3, 0.7, 1]);
    const [names, taken]: [Names, Set<string>] = [{}, new Set()];
    for (const [thing, rivalry] of Object.entries(rivalries)) {
      const name = pick(palette);
      if (
        random.nextDouble() >= share ||
        taken.has(`${rivalry} ${name}`) ||
        (Object.hasOwn(rivalries, name) && rivalries[name] === rivalry)
      )
        continue;
      taken.add(`${rivalry} ${name}`);
      names[thing] = name;
    }
    return new fc.Value(names, undefined);
  }

  canShrinkWithoutContext(_: unknown): _ is Names {
    return false;
  }

  shrink(names: Names) {
    return fc
      .stream(withoutSome(Object.entries(names)))
      .map((rest) => new fc.Value(Object.fromEntries(rest), undefined));
  }
}

/** The list without all of it, without each half, each quarter, and so on. */
function* withoutSome<T>(items: T[]) {
  for (let size = items.length; size > 0; size >>= 1)
    for (let start = 0; start < items.length; start += size) yield items.toSpliced(start, size);
}

export const randomNames = new RandomNames();
