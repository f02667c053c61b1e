import type fc from 'fast-check';
import type { Vocabulary } from '../language/vocabulary';
import type { Kind, Problem } from '../problem';
import type { World } from '../world';

/** What the inputs of a program's commands are drawn from. */
export interface Sources {
  vocabulary: Vocabulary;
  kinds: fc.Arbitrary<Kind>;
}

/** One thing that a program can do. To test a new feature, add one to a list that index.ts gathers. */
export interface Command<Input = any> {
  /** How often it is drawn, beside the others. */
  weight: number;
  /** Whether every program may have it. Each other command is in a quarter of them, and twice as likely there. */
  isBasic?: boolean;
  /** The class that it works on, if not both. */
  on?: 'Solver' | 'Optimize';
  /** Its arguments, which must be plain data. */
  input(sources: Sources): { [Key in keyof Input]: fc.Arbitrary<Input[Key]> };
  /** Whether it can work on this problem now. */
  applies?(problem: Problem, world: World): boolean;
  /** Calls the package through `world.script`, updates the problem, and judges what came back. */
  run(world: World, problem: Problem, input: Input): unknown;
}

export const command = <Input>(definition: Command<Input>): Command => definition;
