import { InputError } from '@stackelgrid/model';
import { isStorable } from '@stackelgrid/store';
import { defaultFieldResolver, getNullableType, isListType, isObjectType } from 'graphql';
import type { GraphQLField, GraphQLFieldResolver, GraphQLSchema } from 'graphql';
import { spend } from '../limits/limits.ts';
import type { Context } from './builder.ts';
import { Refusal } from './errors.ts';

type Resolver = GraphQLFieldResolver<unknown, Context>;

function checkText(value: unknown, name: string): void {
  if (typeof value === 'string' && !isStorable(value)) {
    throw new InputError(`The ${name} holds a NUL or a broken Unicode character. Remove it.`);
  }
  if (typeof value !== 'object' || value === null) return;
  if (Array.isArray(value)) for (const member of value) checkText(member, name);
  else for (const [key, member] of Object.entries(value)) checkText(member, key);
}

/** PostgreSQL cannot even compare such text. */
function checkingText(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    checkText(args, 'input');
    return resolve(source, args, context, info);
  };
}

function returningRefusals(resolve: Resolver): Resolver {
  return async (...args) => {
    try {
      return await resolve(...args);
    } catch (error) {
      if (error instanceof InputError) return new Refusal(error);
      throw error;
    }
  };
}

function countingItems(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    spend(context, 0);
    const counted = (items: unknown) => {
      if (Array.isArray(items)) spend(context, items.length);
      return items;
    };
    const items = resolve(source, args, context, info);
    return items instanceof Promise ? items.then(counted) : counted(items);
  };
}

/** Each event of a subscription is a response of its own. */
function countingAfresh(resolve: Resolver): Resolver {
  return (source, args, context, info) => {
    context.items = 0;
    return resolve(source, args, context, info);
  };
}

function guardField(field: GraphQLField<unknown, Context>): void {
  const wrap = (wrapper: (resolve: Resolver) => Resolver) =>
    (field.resolve = wrapper(field.resolve ?? defaultFieldResolver));
  if (field.args.length > 0) wrap(checkingText);
  if (field.extensions.returnsRefusals) wrap(returningRefusals);
  if (isListType(getNullableType(field.type)) && !field.extensions.countsItself) wrap(countingItems);
  if (field.subscribe) {
    field.subscribe = checkingText(field.subscribe);
    wrap(countingAfresh);
  }
}

/** Adds what every resolver must do, so that none can forget it. */
export function guardResolvers(schema: GraphQLSchema): GraphQLSchema {
  for (const type of Object.values(schema.getTypeMap())) {
    if (isObjectType(type) && !type.name.startsWith('__')) Object.values(type.getFields()).forEach(guardField);
  }
  return schema;
}
