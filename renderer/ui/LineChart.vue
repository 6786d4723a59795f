<script setup lang="ts">
import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { computed, onMounted, onUnmounted, ref, shallowRef, useTemplateRef, watch } from 'vue';
import { themeColor } from '../theme/theme.ts';
import type { ChartMark, ChartSeries } from './chart.ts';
import { formatNumber } from './format.ts';
import { followDrag } from './pointer-drag.ts';

const props = defineProps<{
  label: string;
  x: readonly number[];
  xEnd: number;
  xUnit?: string;
  series: readonly ChartSeries[];
  marks?: readonly ChartMark[];
  playhead?: number;
  logarithmic?: boolean;
}>();
const emit = defineEmits<{ seek: [x: number] }>();

const FONT = '11px "Inter Variable", sans-serif';
const host = useTemplateRef<HTMLElement>('host');
const plot = shallowRef<uPlot>();
const hovered = ref<number>();

const data = computed(
  () => [props.x, ...props.series.map(({ values }) => values)] as unknown as uPlot.AlignedData,
);
const readoutIndex = computed(() => {
  const { x, playhead = Infinity } = props;
  return x.findLastIndex((each) => each <= playhead);
});
const readouts = computed(() =>
  props.series.map(({ values }) => {
    let at = hovered.value ?? readoutIndex.value;
    while (at > 0 && typeof values[at] !== 'number') at--;
    const value = values[at];
    return typeof value === 'number' ? formatNumber(value) : '';
  }),
);

/** A line at every digit of every decade would crowd the curves. */
const roundSplits: uPlot.Axis.Filter = (_, splits) =>
  splits.map((split) => (/^[125]e/.test(split.toExponential(0)) ? split : null));

function axis(unit = '', filter?: uPlot.Axis.Filter): uPlot.Axis {
  return {
    font: FONT,
    stroke: themeColor('muted'),
    grid: { stroke: themeColor('line'), width: 1, ...(filter && { filter }) },
    ticks: { show: false },
    values: (_, ticks) => ticks.map((tick) => (tick === null ? '' : formatNumber(tick) + unit)),
  };
}

function size(): { width: number; height: number } {
  return { width: host.value?.clientWidth ?? 0, height: host.value?.clientHeight ?? 0 };
}

function create(): void {
  plot.value?.destroy();
  const lines = props.series.map(({ color, dashed }) => ({
    stroke: themeColor(color),
    width: 1.5,
    dash: dashed ? [4, 4] : undefined,
    points: { show: false },
  }));
  const options: uPlot.Options = {
    ...size(),
    padding: [10, 18, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: { show: false } },
    scales: {
      x: { time: false, range: () => [0, props.xEnd] },
      y: { distr: props.logarithmic ? 3 : 1 },
    },
    axes: [
      { ...axis(props.xUnit), size: 24 },
      { ...axis('', props.logarithmic ? roundSplits : undefined), size: 50, space: 22 },
    ],
    series: [{}, ...lines],
    hooks: { setCursor: [({ cursor }) => void (hovered.value = cursor.idx ?? undefined)] },
  };
  const created = new uPlot(options, data.value, host.value ?? undefined);
  const seek = ({ clientX }: PointerEvent): void =>
    emit('seek', created.posToVal(clientX - created.over.getBoundingClientRect().left, 'x'));
  created.over.onpointerdown = (press) => {
    seek(press);
    followDrag(press, { move: seek });
  };
  plot.value = created;
}

const left = (x: number): string => `${(100 * x) / props.xEnd}%`;
const resizing = new ResizeObserver(() => plot.value?.setSize(size()));

onMounted(() => {
  create();
  if (host.value) resizing.observe(host.value);
});
onUnmounted(() => {
  resizing.disconnect();
  plot.value?.destroy();
});
// uPlot fixes its series and scales when it is made.
const layout = computed(() =>
  [
    props.logarithmic,
    props.xUnit,
    ...props.series.map((s) => s.label + themeColor(s.color)),
  ].join(),
);
watch([layout, data], ([now], [before]) =>
  now === before ? plot.value?.setData(data.value) : create(),
);
</script>

<template>
  <div :class="['line-chart', { seeks: playhead !== undefined }]">
    <div ref="host" class="plot" role="img" :aria-label="label" />
    <Teleport v-if="plot" :to="plot.over">
      <span v-for="mark in marks" :key="mark.label" class="mark" :style="{ left: left(mark.x) }">
        <span :class="{ before: mark.x > 0.9 * xEnd }">{{ mark.label }}</span>
      </span>
      <span v-if="playhead !== undefined" class="mark playhead" :style="{ left: left(playhead) }" />
    </Teleport>
    <ul :aria-label="`${label}: legend`" tabindex="0">
      <li v-for="(line, at) in series" :key="line.label" class="row">
        <span
          class="stroke"
          :style="{ borderTop: `2px ${line.dashed ? 'dotted' : 'solid'} var(--${line.color})` }"
        />
        <span class="grow clipped">{{ line.label }}</span>
        <span class="muted figures readout">{{ readouts[at] }}</span>
      </li>
    </ul>
  </div>
</template>

<style scoped>
.line-chart {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 1fr) auto;
  height: 100%;
}
.plot {
  overflow: hidden;
}
.seeks .plot {
  cursor: col-resize;
  user-select: none;
}
ul {
  min-width: 150px;
  max-width: 250px;
  padding: 6px 12px 6px 0;
  overflow-y: auto;
  font-size: 11px;
}
.readout {
  flex: none;
  width: 54px;
  white-space: nowrap;
  text-align: right;
}
.stroke {
  width: 14px;
}
.mark {
  position: absolute;
  inset-block: 0;
  border-left: 1px solid var(--grid);
  color: var(--muted);
  font: 11px 'Inter Variable';
  white-space: nowrap;
  pointer-events: none;
}
.mark span {
  position: absolute;
  padding: 0 5px;
}
.mark .before {
  right: 0;
}
.playhead {
  border-color: var(--accent-text);
}
</style>
