/* Route parameters that are checked against a zod schema, which also describes them in the OpenAPI document. */
import { Body, Param, type PipeTransform, Query } from '@nestjs/common';
import { ApiBody, ApiQuery } from '@nestjs/swagger';
import { z } from 'zod';
import { nameSchema } from '../../settings/schema';
import { acceptedBy, validate } from '../../settings/validate';

/** Free text about a patient. */
export const lineSchema = z.string().max(200);
export const noteSchema = z.string().max(2000);

export function ValidQuery(schema: z.ZodType): ParameterDecorator {
  const { properties = {}, required = [] } = acceptedBy(schema);
  const described = Object.entries(properties).map(([name, property]) =>
    ApiQuery({ name, required: required.includes(name), schema: property as object }),
  );
  return together(Query(checking(schema)), described);
}

export function ValidBody(schema: z.ZodType): ParameterDecorator {
  const body = z.toJSONSchema(schema, { io: 'input', target: 'openapi-3.0', unrepresentable: 'any' });
  return together(Body(checking(schema)), [ApiBody({ schema: body as object })]);
}

/** The `ward`, and the `bed` if there is one, of the route's path. */
export function Address(): ParameterDecorator {
  const schema = z.object({ ward: nameSchema, bed: nameSchema.optional() });
  return Param(checking(schema));
}

function checking(schema: z.ZodType): PipeTransform {
  return { transform: (value: unknown) => validate(schema, value ?? {}) };
}

function together(parameter: ParameterDecorator, onMethod: MethodDecorator[]): ParameterDecorator {
  return (target, key = '', index) => {
    parameter(target, key, index);
    const descriptor = Object.getOwnPropertyDescriptor(target, key) ?? {};
    for (const decorate of onMethod) decorate(target, key, descriptor);
  };
}
