import { z } from 'zod';
import { type TrainingSettings, trainingSettingsSchema } from '../../core/learn/settings.ts';
import type { NumberLimits } from '../ui/typed-number.ts';

export interface SettingField {
  readonly key: keyof TrainingSettings;
  readonly description?: string;
  /** A setting with no choices is a number. */
  readonly choices?: readonly string[];
  readonly limits: NumberLimits;
}

const { properties = {} } = z.toJSONSchema(trainingSettingsSchema);

/** A field for every key of the settings' schema, so that a new setting needs no work here. */
export const SETTING_FIELDS: readonly SettingField[] = Object.entries(
  properties as Record<string, z.core.JSONSchema.JSONSchema>,
).map(([key, property]) => ({
  key: key as keyof TrainingSettings,
  description: property.description,
  choices: property.enum?.map(String),
  limits: {
    min: property.minimum,
    max: property.maximum,
    above: property.exclusiveMinimum as number | undefined,
    integer: property.type === 'integer',
  },
}));
