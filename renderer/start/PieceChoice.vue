<script setup lang="ts">
import { computed } from 'vue';
import type { Piece } from '../../core/mesh/pieces.ts';
import AppButton from '../ui/AppButton.vue';
import CheckField from '../ui/CheckField.vue';
import { formatCount, formatNumber } from '../ui/format.ts';

const props = defineProps<{ pieces: readonly Piece[]; total: number }>();
/** Undefined for all of them. */
const chosen = defineModel<number[] | undefined>();

const bySize = computed(() => props.pieces.toSorted((a, b) => b.area - a.area));
const area = computed(() => props.pieces.reduce((sum, piece) => sum + piece.area, 0));
const kept = computed(() => chosen.value ?? props.pieces.map(({ index }) => index));

function keep(index: number, isKept: boolean): void {
  const next = isKept ? [...kept.value, index] : kept.value.filter((each) => each !== index);
  chosen.value = next.length === props.total ? undefined : next.sort((a, b) => a - b);
}
</script>

<template>
  <div class="row">
    <span class="grow muted">Pieces to keep, of {{ total.toLocaleString('en') }}</span>
    <AppButton label="Largest only" @click="chosen = [bySize[0].index]" />
    <AppButton label="All" @click="chosen = undefined" />
  </div>
  <div class="pieces">
    <CheckField
      v-for="piece in bySize"
      :key="piece.index"
      :label="`Piece ${piece.index}: ${formatCount(piece.vertices, 'vertex', 'vertices')}, ${formatNumber((100 * piece.area) / area, 2)}% of the area`"
      :value="kept.includes(piece.index)"
      :disabled="kept.length === 1 && kept[0] === piece.index"
      @commit="keep(piece.index, $event)"
    />
  </div>
</template>

<style scoped>
.pieces {
  max-height: 108px;
  overflow-y: auto;
}
</style>
