import { FABRIC_NAMES, type FabricName, FABRICS } from '../../../core/materials/fabrics.ts';
import { hasThreads } from '../../../core/materials/specs.ts';

export const FABRIC_TITLES: Record<FabricName, string> = {
  'woven-cotton': 'Woven cotton',
  silk: 'Silk',
  denim: 'Denim',
  jersey: 'Jersey knit',
  'wool-suiting': 'Wool suiting',
  towelling: 'Towelling',
  cotton: 'Cotton (old)',
  wool: 'Wool (old)',
  polyester: 'Polyester (old)',
};

const options = FABRIC_NAMES.map((name) => [name, FABRIC_TITLES[name]] as const);

export const MEASURED_FABRICS = options.filter(([name]) => hasThreads(FABRICS[name].model));
export const OLD_FABRICS = options.filter((option) => !MEASURED_FABRICS.includes(option));
