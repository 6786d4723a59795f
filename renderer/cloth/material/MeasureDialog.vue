<script setup lang="ts">
import { computed, reactive, ref } from 'vue';
import { DRAPE_RANGE } from '../../../core/materials/measurements.ts';
import { useProject } from '../../project/project-store.ts';
import AppButton from '../../ui/AppButton.vue';
import AppDialog from '../../ui/AppDialog.vue';
import CheckField from '../../ui/CheckField.vue';
import ChoiceButtons from '../../ui/ChoiceButtons.vue';
import FieldRow from '../../ui/FieldRow.vue';
import { formatNumber } from '../../ui/format.ts';
import NumberField from '../../ui/NumberField.vue';
import SelectField from '../../ui/SelectField.vue';
import WarningNote from '../../ui/WarningNote.vue';
import { measureFabric } from '../cloth-edits.ts';
import { MEASURED_FABRICS } from './fabric-options.ts';
import MeasureDiagram from './MeasureDiagram.vue';
import { doubtsAbout, measuredMaterial, readingsOf, weightOf } from './readings.ts';

const THREADS = ['Warp', 'Weft'];
const CENTIMETRES = { unit: 'cm', limits: { min: 0.1, max: 1000 } };
const GRAMS = { unit: 'g', limits: { min: 0.1, max: 50_000 } };
const SWATCH_FIELDS = [
  ['width', 'Width', CENTIMETRES],
  ['length', 'Length', CENTIMETRES],
  ['mass', 'Mass', GRAMS],
] as const;
const STRIP_FIELDS = [
  ['width', 'width', CENTIMETRES],
  ['length', 'length', CENTIMETRES],
  ['mass', 'load', GRAMS],
  ['loaded', 'loaded', CENTIMETRES],
] as const;
const BENDING_TESTS = [
  ['cantilever', 'Over an edge'],
  ['drape', 'Drape coefficient'],
] as const;
const STRIP_COUNTS = [
  ['0', 'Leave out'],
  ['1', 'One strip'],
  ['2', 'Both threads'],
] as const;

const emit = defineEmits<{ close: [] }>();
const project = useProject();

const readings = reactive(readingsOf(project.scene.material));
const wantsAccurate = ref(true);
const weight = computed(() => weightOf(readings.swatch));
const measured = computed(() => measuredMaterial(readings));

async function use(): Promise<void> {
  const { material, integrator } = project.scene;
  const edit = measureFabric({
    material: { ...measured.value.material, grain: material.grain },
    integrator: wantsAccurate.value ? 'accurate' : integrator,
  });
  if (await project.edit(edit)) emit('close');
}
</script>

<template>
  <AppDialog title="Measure your fabric" :width="880" @close="emit('close')">
    <p class="muted">
      You need a kitchen scale and a ruler. The warp runs along the fabric's finished edge, and the
      weft runs across it.
    </p>
    <div class="measure-steps">
      <section>
        <h3>1. Weigh it</h3>
        <MeasureDiagram kind="swatch" />
        <p class="muted">Measure a rectangular piece, and weigh it. A whole towel will do.</p>
        <NumberField
          v-for="[key, label, field] in SWATCH_FIELDS"
          :key
          :label
          v-bind="field"
          :value="readings.swatch[key]"
          @commit="readings.swatch[key] = $event"
        />
        <FieldRow v-if="weight" label="Weight">{{ formatNumber(weight) }} g/m²</FieldRow>
        <SelectField
          label="Most like"
          :value="readings.fabric"
          :options="MEASURED_FABRICS"
          @commit="readings.fabric = $event"
        />
        <p class="muted">That fabric gives all that you do not measure.</p>
      </section>
      <section>
        <h3>2. Bend it</h3>
        <MeasureDiagram :kind="readings.bending" />
        <ChoiceButtons
          label="Bending test"
          :value="readings.bending"
          :options="BENDING_TESTS"
          @commit="readings.bending = $event"
        />
        <template v-if="readings.bending === 'cantilever'">
          <p class="muted">
            Lay a strip, or an edge without a hem, under a ruler. Slide it over the edge of a table
            until its tip reaches the 41.5° line, which falls 8.8 cm in 10 cm. Measure the length of
            cloth that hangs over.
          </p>
          <NumberField
            v-for="(thread, at) in THREADS"
            :key="thread"
            :label="`${thread} overhang`"
            :hint="`Of a strip that is cut along the ${thread.toLowerCase()}`"
            unit="cm"
            :limits="{ min: 0.2, max: 100 }"
            :value="readings.overhangs[at]"
            @commit="readings.overhangs[at] = $event"
          />
        </template>
        <template v-else>
          <p class="muted">
            Lay a disc of the fabric on a round table. Cusick's coefficient is the share of the
            overhanging ring that still casts a shadow. A data sheet may give it.
          </p>
          <NumberField
            label="Drape"
            unit="%"
            :limits="{ min: 100 * DRAPE_RANGE.least, max: 100 * DRAPE_RANGE.most }"
            :value="readings.drape"
            @commit="readings.drape = $event"
          />
        </template>
      </section>
      <section>
        <h3>3. Stretch it, if it gives</h3>
        <MeasureDiagram kind="strip" />
        <ChoiceButtons
          label="Strips"
          :value="String(readings.stripCount)"
          :options="STRIP_COUNTS"
          @commit="readings.stripCount = Number($event)"
        />
        <p class="muted">
          Hang a strip, and measure its length without a load and with one, such as a bottle of
          water. This matters most for a knit.
        </p>
        <template v-for="(strip, at) in readings.strips.slice(0, readings.stripCount)" :key="at">
          <NumberField
            v-for="[key, name, field] in STRIP_FIELDS"
            :key
            :label="`${readings.stripCount === 1 ? 'Strip' : THREADS[at]} ${name}`"
            v-bind="field"
            :value="strip[key]"
            @commit="strip[key] = $event"
          />
        </template>
      </section>
    </div>
    <WarningNote v-for="text in doubtsAbout(readings)" :key="text" :text />
    <CheckField
      v-if="project.scene.integrator !== 'accurate'"
      label="Also use the accurate integrator, so that it swings as the real cloth does"
      :value="wantsAccurate"
      @commit="wantsAccurate = $event"
    />
    <template #actions>
      <p class="muted grow" role="status">{{ measured.problem }}</p>
      <AppButton label="Cancel" look="quiet" @click="emit('close')" />
      <AppButton
        label="Use this fabric"
        look="primary"
        :blocked-by="measured.problem"
        @click="use"
      />
    </template>
  </AppDialog>
</template>

<style>
.measure-steps {
  --label-width: 100px;
  display: grid;
  grid-template-columns: repeat(3, minmax(0, 1fr));
  align-items: start;
  gap: 20px;
}
.measure-steps section {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 6px;
}
</style>
