import type {
  DefinitionNode,
  DocumentNode,
  FieldNode,
  FragmentDefinitionNode,
  GraphQLField,
  GraphQLNamedType,
  GraphQLSchema,
  SelectionNode,
  SelectionSetNode,
} from 'graphql';
import {
  getNamedType,
  getNullableType,
  GraphQLError,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  parse,
  valueFromASTUntyped,
  visit,
} from 'graphql';
import { LIMITS } from './limits.ts';

// A field costs 1, or the `cost` among its extensions, plus what its selection costs for each item that it may return.

/**
 * How long a list is taken to be if neither the query nor its `usualLength` says: one of elements, and any other.
 * None counts as longer than its `longest`, or than a list of elements.
 */
const ASSUMED_ELEMENTS = 500;
const ASSUMED_ITEMS = 10;

interface Size {
  depth: number;
  aliases: number;
  /** Paid once, and paid for each item of the page that this selection is on. */
  cost: number;
  costPerItem: number;
}

const NOTHING: Size = { depth: 0, aliases: 0, cost: 0, costPerItem: 0 };

function refusal(message: string, code = 'LIMIT_EXCEEDED'): GraphQLError {
  return new GraphQLError(message, { extensions: { code } });
}

/** It runs before validation, which is itself costly, so it passes over whatever is unknown. */
class Measurer {
  private readonly schema: GraphQLSchema;
  private readonly fragments: Map<string, FragmentDefinitionNode>;
  private readonly variables: Record<string, unknown>;
  /** `null` while one is being measured. */
  private readonly fragmentSizes = new Map<string, Size | null>();

  constructor(schema: GraphQLSchema, document: DocumentNode, variables: Record<string, unknown>) {
    const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
    this.schema = schema;
    this.fragments = new Map(fragments.map((fragment) => [fragment.name.value, fragment]));
    this.variables = variables;
  }

  selectionSet(set: SelectionSetNode | undefined, type: GraphQLNamedType | null | undefined): Size {
    return (set?.selections ?? [])
      .map((selection) => this.selection(selection, type))
      .reduce(
        (sum, size) => ({
          depth: Math.max(sum.depth, size.depth),
          aliases: sum.aliases + size.aliases,
          cost: sum.cost + size.cost,
          costPerItem: sum.costPerItem + size.costPerItem,
        }),
        NOTHING,
      );
  }

  private selection(node: SelectionNode, type: GraphQLNamedType | null | undefined): Size {
    if (node.kind === Kind.FIELD) return this.field(node, type);
    if (node.kind === Kind.INLINE_FRAGMENT) {
      return this.selectionSet(
        node.selectionSet,
        node.typeCondition ? this.schema.getType(node.typeCondition.name.value) : type,
      );
    }
    return this.fragment(node.name.value);
  }

  private fragment(name: string): Size {
    const [fragment, known] = [this.fragments.get(name), this.fragmentSizes.get(name)];
    if (known === null)
      throw refusal(`Fragment ${name} spreads itself. Break the circle.`, 'GRAPHQL_VALIDATION_FAILED');
    if (known || !fragment) return known ?? NOTHING;
    this.fragmentSizes.set(name, null);
    const size = this.selectionSet(fragment.selectionSet, this.schema.getType(fragment.typeCondition.name.value));
    this.fragmentSizes.set(name, size);
    return size;
  }

  private field(node: FieldNode, parent: GraphQLNamedType | null | undefined): Size {
    const name = node.name.value;
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
    const inner = this.selectionSet(node.selectionSet, field && getNamedType(field.type));
    // Introspection is deep by nature, and validation has a rule of its own for it.
    const size = {
      ...NOTHING,
      depth: name.startsWith('__') ? 1 : inner.depth + 1,
      aliases: inner.aliases + (node.alias ? 1 : 0),
    };
    const own = Number(field?.extensions.cost ?? 1);
    if (!field) return { ...size, cost: own + inner.cost };
    if (!isListType(getNullableType(field.type))) {
      return {
        ...size,
        cost: own + inner.cost + inner.costPerItem * (this.count(node, 'first') ?? LIMITS.defaultPage),
      };
    }
    if (parent?.name.endsWith('Connection')) return { ...size, cost: own, costPerItem: inner.cost };
    return { ...size, cost: own + inner.cost * this.length(node, field) };
  }

  private length(node: FieldNode, field: GraphQLField<unknown, unknown>): number {
    if (!field.args.some(({ name }) => name === 'first')) return ASSUMED_ITEMS;
    const first = this.count(node, 'first') ?? Number(field.extensions.usualLength ?? Infinity);
    return Math.min(first, this.count(node, 'ids') ?? Infinity, Number(field.extensions.longest ?? ASSUMED_ELEMENTS));
  }

  private count(node: FieldNode, argument: string): number | undefined {
    const given = node.arguments?.find(({ name }) => name.value === argument);
    const value = given && valueFromASTUntyped(given.value, this.variables);
    if (Array.isArray(value)) return value.length;
    return typeof value === 'number' ? Math.min(Math.max(0, value), LIMITS.page) : undefined;
  }
}

function sizeOf(schema: GraphQLSchema, document: DocumentNode, definition: DefinitionNode, given: object): Size {
  if (definition.kind === Kind.FRAGMENT_DEFINITION) {
    // Validation expands a fragment even if nothing uses it. Its depth counts where it is spread.
    return {
      ...new Measurer(schema, document, { ...given }).selectionSet(definition.selectionSet, undefined),
      depth: 0,
    };
  }
  if (definition.kind !== Kind.OPERATION_DEFINITION) return NOTHING;
  const defaults = (definition.variableDefinitions ?? []).map(({ variable, defaultValue }) => [
    variable.name.value,
    defaultValue && valueFromASTUntyped(defaultValue),
  ]);
  const measurer = new Measurer(schema, document, { ...Object.fromEntries(defaults), ...given });
  return measurer.selectionSet(definition.selectionSet, schema.getRootType(definition.operation));
}

function checkSize({ depth, aliases, cost }: Size): void {
  if (depth > LIMITS.depth)
    throw refusal(`The query has a depth of ${depth}, and the limit is ${LIMITS.depth}. Split it.`);
  if (aliases > LIMITS.aliases)
    throw refusal(`The query has ${aliases} aliases, and the limit is ${LIMITS.aliases}. Split it.`);
  if (!(cost <= LIMITS.cost)) {
    throw refusal(
      `The query has a cost of ${cost}, and the limit is ${LIMITS.cost}. Ask for fewer items with first, or split it.`,
    );
  }
}

function parseWithin(query: string): DocumentNode {
  try {
    return parse(query, { maxTokens: LIMITS.tokens });
  } catch (error) {
    if (!(error instanceof GraphQLError))
      throw refusal(`The query is nested too deeply: the limit on depth is ${LIMITS.depth}.`);
    if (/contains more tha[nt] \d+ tokens/.test(error.message)) {
      throw refusal(
        `The query is longer than the limit of ${LIMITS.tokens} tokens. Split it, and send data as variables.`,
      );
    }
    throw new GraphQLError(error.message, {
      source: error.source,
      positions: error.positions,
      extensions: { code: 'GRAPHQL_PARSE_FAILED' },
    });
  }
}

/** Parses a request and throws a `GraphQLError` if it is past a limit. Both HTTP and WebSocket come through here. */
export function admit(schema: GraphQLSchema, request: { query: string; variables?: unknown }): DocumentNode {
  const document = parseWithin(request.query);
  let selections = 0;
  visit(document, { SelectionSet: (set) => void (selections += set.selections.length) });
  if (selections > LIMITS.selections) {
    throw refusal(`The query has ${selections} fields and aliases, and the limit is ${LIMITS.selections}. Split it.`);
  }
  // Validation reads every definition, and not only the operation that is to run.
  const variables = typeof request.variables === 'object' ? (request.variables ?? {}) : {};
  for (const definition of document.definitions) checkSize(sizeOf(schema, document, definition, variables));
  return document;
}
