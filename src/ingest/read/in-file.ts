import { type Field, isReadFromFile } from '../../datasets/dataset.js';
import type { Layout } from '../recognise/layout.js';

/** The text that stands for a field on every row, where the file has no column for it. */
export function suppliedValue(layout: Layout, name: string): string | undefined {
  return layout.columns.has(name) ? undefined : layout.values?.get(name);
}

/** A supplied value counts as in the file. */
export function isInFile(layout: Layout, name: string): boolean {
  return layout.columns.has(name) || suppliedValue(layout, name) !== undefined;
}

export function fieldsInFile(layout: Layout): Field[] {
  return layout.dataset.fields.filter((field) => isReadFromFile(field) && isInFile(layout, field.name));
}

/** A layout with the fields of all the parts of a file, each under the name it first has. */
export function withFieldsOfAll(first: Layout, sections: Layout[]): Layout {
  return { ...first, columns: new Map(sections.toReversed().flatMap(({ columns }) => [...columns])) };
}

/** What a message calls a field. */
export function labelOf({ columns }: Layout, name: string): string {
  return columns.get(name)?.label ?? name;
}
