import { normalizeParameter } from './parameter-names';

/**
 * The last value that the program gave each global parameter, in a new object each time. Z3 itself does not tell a
 * parameter that is set to its default from one that is not set, and rounds what it shows.
 */
export const parameterChoices = new Map<string, { readonly text: string }>();

export function noteChoice(name: string, text: string): void {
  parameterChoices.set(normalizeParameter(name), { text });
}
