/** The type of a datatype's sort, worked out from its declaration. */
import type { FuncDecl } from '../functions/func-decl';
import type { Sort } from '../index';
import type { BoolSort } from '../logic/bool';
import type { SortValue } from '../values/value-types';
import type { DatatypeExpr, DatatypeSort } from './datatype';
import type { Datatype } from './datatype-api';

/** A constructor's name and fields, as they were given to `declare`. */
export type Alternative = [tag: string, fields: [name: string, sort: unknown][]];

/** A datatype's name and alternatives. A union of these is a group whose members may refer to each other. */
export type Declaration = [name: string, alternatives: Alternative];

type TitleOf<Called extends string> = string extends Called ? 'datatype' : `datatype ${Called}`;

type AlternativesOf<Group extends Declaration, Called> = Group extends [Called, infer Own extends Alternative]
  ? Own
  : never;

/** Nothing is known of alternatives that were declared in statements of their own, or under computed names. */
type IsKnown<Own extends Alternative> = [Own] extends [never]
  ? false
  : string extends Own[0] | Own[1][number][0]
    ? false
    : true;

/** The sort without its members. */
type Bare<Name extends string, Group extends Declaration, Called extends string> =
  IsKnown<AlternativesOf<Group, Called>> extends true
    ? DatatypeSort<Name, ValueOfAll<Name, Group, AlternativesOf<Group, Called>>, TitleOf<Called>>
    : DatatypeSort<Name>;

type FieldSort<Name extends string, Group extends Declaration, Given> =
  Given extends Sort<Name>
    ? Given
    : Given extends Datatype<Name, infer Called, infer _Own>
      ? Bare<Name, Group, string extends Called ? Group[0] : Called>
      : never;

type ValueOfAll<Name extends string, Group extends Declaration, Own extends Alternative> = Own[1] extends []
  ? Own[0]
  : ValueOfEach<Name, Group, Own>;

type ValueOfEach<Name extends string, Group extends Declaration, Own extends Alternative> = Own extends unknown
  ? {
      /** The constructor's name. */
      tag: Own[0];
      /** The constructor's arguments, by field name. */
      fields: { [Field in Own[1][number] as Field[0]]: SortValue<FieldSort<Name, Group, Field[1]>> };
    }
  : never;

type Domain<Name extends string, Group extends Declaration, Fields extends Alternative[1]> = Extract<
  { [Key in keyof Fields]: FieldSort<Name, Group, Fields[Key][1]> },
  Sort<Name>[]
>;

/** The sort keeps these properties for itself. */
type Taken = 'ast' | 'constructor' | 'core' | 'ctx' | 'keeper' | 'kinds' | 'ptr' | 'samples';

/** A constructor without fields is a term, and every other member a function. */
export type Members<
  Name extends string,
  Group extends Declaration,
  Own extends Alternative,
  Self extends Sort<Name>,
> = {
  readonly [Each in Own as Exclude<Each[0], Taken>]: Each[1] extends []
    ? Self extends DatatypeSort<Name, infer Value, infer Title>
      ? DatatypeExpr<Name, Value, Title>
      : never
    : FuncDecl<Name, Domain<Name, Group, Each[1]>, Self>;
} & {
  readonly [Field in Own[1][number] as Exclude<Field[0], Taken | Own[0]>]: FuncDecl<
    Name,
    [Self],
    FieldSort<Name, Group, Field[1]>
  >;
} & { readonly [Tag in Own[0] as `is_${Tag}`]: FuncDecl<Name, [Self], BoolSort<Name>> };

/** The sort of the datatype `Called` in a group, with a property for each constructor, test and field. */
export type DeclaredSort<Name extends string, Group extends Declaration, Called extends string = Group[0]> =
  IsKnown<AlternativesOf<Group, Called>> extends true
    ? Members<Name, Group, AlternativesOf<Group, Called>, Bare<Name, Group, Called>> & Bare<Name, Group, Called>
    : DatatypeSort<Name>;

type DeclarationOf<Draft> = Draft extends Datatype<infer _Name, infer Called, infer Own> ? [Called, Own] : never;

/** The sorts of datatypes that are made together. They find each other by name, so all names must be known. */
export type DeclaredSorts<Name extends string, Drafts extends unknown[]> = {
  [Key in keyof Drafts]: string extends DeclarationOf<Drafts[number]>[0]
    ? DatatypeSort<Name>
    : DeclaredSort<Name, DeclarationOf<Drafts[number]>, DeclarationOf<Drafts[Key]>[0]>;
};

/** The sort of an enumeration. */
export type Enumeration<Name extends string, Called extends string, Member extends string> = string extends Member
  ? DatatypeSort<Name, string>
  : DeclaredSort<Name, [Called, Member extends unknown ? [Member, []] : never]>;

type Projections<Sorts extends readonly unknown[]> = Extract<
  { -readonly [Key in keyof Sorts]: [`project${Key & string}`, Sorts[Key]] },
  Alternative[1]
>;

type BareTuple<Name extends string, Called extends string, Sorts> = DatatypeSort<
  Name,
  { -readonly [Key in keyof Sorts]: SortValue<Sorts[Key]> },
  TitleOf<Called>
>;

/** The sort of tuples. */
export type Tuple<
  Name extends string,
  Called extends string,
  Sorts extends readonly unknown[],
> = (number extends Sorts['length']
  ? unknown
  : Members<
      Name,
      never,
      [string extends Called ? never : Called, Projections<Sorts>],
      BareTuple<Name, Called, Sorts>
    >) &
  BareTuple<Name, Called, Sorts>;

type Injections<Sorts extends readonly unknown[]> = {
  [Key in keyof Sorts]: [`inject${Key & string}`, [[`project${Key & string}`, Sorts[Key]]]];
}[number];

/** The sort of a tagged union. */
export type TaggedUnion<
  Name extends string,
  Called extends string,
  Sorts extends readonly unknown[],
> = number extends Sorts['length']
  ? DatatypeSort<Name>
  : DeclaredSort<Name, [Called, Extract<Injections<Sorts>, Alternative>]>;

/** The sort of lists. */
export type List<Name extends string, Called extends string, Element> = DeclaredSort<
  Name,
  [Called, ['nil', []] | ['cons', [['head', Element], ['tail', Datatype<Name, Called>]]]]
>;
