<script setup lang="ts">
import { computed } from 'vue';
import type { TablePreview } from '../../core/formats/table.ts';
import { parseDecimal } from '../../core/formats/text.ts';
import type { PlacedColumns } from '../../core/scene/motions/file-columns.ts';
import { GRASP_USES } from './file-columns.ts';

const props = defineProps<{
  table: TablePreview;
  grasps: readonly string[];
  /** What each column that is in use gives, such as "left X". */
  uses: ReadonlyMap<number, string>;
}>();
const emit = defineEmits<{
  time: [column: number];
  grasp: [name: string, columns: Partial<PlacedColumns>];
}>();

const MOST_COLUMNS = 300;
const SHOWN_ROWS = 4;

const columns = computed(() => props.table.columns.slice(0, MOST_COLUMNS));

/** Cutting NumPy's `4.000000000000000222e-01` short would hide its exponent. */
function shown(cell = ''): string {
  const value = /\de/i.test(cell) ? parseDecimal(cell) : undefined;
  return value === undefined ? cell : String(Number(value.toPrecision(6)));
}

function assign({ target }: Event, column: number): void {
  const select = target as HTMLSelectElement;
  const [grasp, use] = select.value.split(' ').map(Number);
  if (select.value === 'time') emit('time', column);
  else if (select.value !== '') emit('grasp', props.grasps[grasp], GRASP_USES[use].from(column));
  select.value = '';
}
</script>

<template>
  <div class="table-columns" role="group" aria-label="The table's first rows">
    <table class="figures">
      <thead>
        <tr>
          <th v-for="({ name }, at) in columns" :key="at" :class="{ used: uses.has(at) }">
            <select
              class="control"
              :aria-label="`Use of column ${at}`"
              @change="assign($event, at)"
            >
              <option value="" hidden>{{ uses.get(at) ?? 'Not used' }}</option>
              <option value="time">Time</option>
              <template v-for="(grasp, index) in grasps" :key="grasp">
                <template v-for="({ label, count }, use) in GRASP_USES" :key="use">
                  <option v-if="at + count <= table.columns.length" :value="`${index} ${use}`">
                    {{ grasp }}: {{ label }}
                  </option>
                </template>
              </template>
            </select>
            <p>
              <span class="muted">{{ at }}</span> {{ name }}
            </p>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(cells, row) in table.rows.slice(0, SHOWN_ROWS)" :key="row">
          <td v-for="(_, at) in columns" :key="at" :class="uses.has(at) ? 'used' : 'muted'">
            <p class="clipped">{{ shown(cells[at]) }}</p>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.table-columns {
  overflow-x: auto;
  border: 1px solid var(--line);
  border-radius: 6px;
}
table {
  border-collapse: collapse;
}
th,
td {
  padding: 1px 4px;
  text-align: left;
}
th {
  padding-block: 4px 2px;
  vertical-align: top;
  border-bottom: 1px solid var(--line);
  font-weight: 600;
}
select,
p {
  width: 116px;
  font-weight: 400;
}
p {
  padding: 0 4px;
}
th p {
  width: max-content;
  max-width: 220px;
  margin-top: 3px;
  overflow-wrap: anywhere;
  font-weight: 600;
}
.used {
  background: var(--selected);
}
</style>
