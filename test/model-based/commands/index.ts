import { assertionCommands } from './assertions';
import { checkCommands } from './checks';
import type { Command } from './command';
import { disturbanceCommands } from './disturbances';
import { enumerationCommands } from './enumeration';
import { interpolationCommands } from './interpolation';
import { optimizationCommands } from './optimization';
import { propagatorCommands } from './propagators';
import { scriptCommands } from './scripts';
import { solverCommands } from './solvers';
import { tacticCommands } from './tactics';
import { textCommands } from './text';
import { translationCommands } from './translation';

export const commands: Record<string, Command> = {
  ...assertionCommands,
  ...checkCommands,
  ...solverCommands,
  ...enumerationCommands,
  ...interpolationCommands,
  ...optimizationCommands,
  ...propagatorCommands,
  ...tacticCommands,
  ...scriptCommands,
  ...textCommands,
  ...translationCommands,
  ...disturbanceCommands,
};
