import { buildSchema, getNamedType, isLeafType, isUnionType } from 'graphql';
import { SDL } from './client.ts';

export const schema = buildSchema(SDL);

/** A selection of everything under a type that has no cycles. */
export function everyField(name) {
  const type = schema.getType(name);
  if (isUnionType(type))
    return type
      .getTypes()
      .map((member) => `... on ${member} { ${everyField(member.name)} }`)
      .join(' ');
  const select = (field) => {
    const inner = getNamedType(field.type);
    const limit = field.args.some((arg) => arg.name === 'first') ? '(first: 50)' : '';
    return isLeafType(inner) ? field.name : `${field.name}${limit} { ${everyField(inner.name)} }`;
  };
  return Object.values(type.getFields()).map(select).join(' ');
}
