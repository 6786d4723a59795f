<script setup lang="ts">
const DESCRIPTIONS = {
  swatch: 'A piece of cloth with its width and length marked, and the same piece folded on a scale',
  cantilever:
    'A strip hangs over the edge of a table, and its tip touches a line 41.5° below level',
  drape: 'A disc of cloth hangs over a smaller round table, and casts a wavy shadow',
  strip: 'A strip hangs from a bar, and grows longer when a load is hung on it',
};

defineProps<{ kind: keyof typeof DESCRIPTIONS }>();

/** Seen from above: seven folds between the table's rim and the disc's. */
const SHADOW = Array.from({ length: 112 }, (_, at) => {
  const angle = (2 * Math.PI * at) / 112;
  const radius = 43 + 7 * Math.cos(7 * angle);
  return `${72 + radius * Math.cos(angle)},${65 + radius * Math.sin(angle)}`;
}).join(' ');
</script>

<template>
  <svg viewBox="0 0 240 130" role="img" :aria-label="DESCRIPTIONS[kind]">
    <template v-if="kind === 'swatch'">
      <rect class="cloth" x="34" y="16" width="74" height="80" />
      <path class="mark" d="M34 102v8m0-4h74m0-4v8M20 16h8m-4 0v80m-4 0h8" />
      <text x="71" y="122">width</text>
      <text transform="translate(16 56) rotate(-90)">length</text>
      <path class="fold" d="M158 60h52a4 4 0 0 0 0-8h-48a4 4 0 0 1 0-8h46" />
      <path class="solid" d="M146 64h76v5h-32v5h24l6 30h-72l6-30h24v-5h-32z" />
      <rect class="display" x="164" y="81" width="40" height="16" rx="2" />
      <text x="184" y="93">g</text>
      <text x="184" y="122">mass</text>
    </template>
    <template v-else-if="kind === 'cantilever'">
      <path class="solid" d="M10 42h100v78h-14v-64h-86z" />
      <path class="mark dashed" d="M110 40h104M110 40l92 81.4" />
      <path class="mark" d="M202 40a92 92 0 0 1-23.1 61" />
      <text x="216" y="80">41.5°</text>
      <path class="fold" d="M24 40h86c28 0 48 24 60 53" />
      <rect class="display" x="30" y="31" width="80" height="7" />
      <text x="68" y="25">ruler</text>
      <path class="mark" d="M112 27v8m0-4c32 0 53 25 66 58m-4 1.5l8-3" />
      <text x="158" y="27">overhang</text>
    </template>
    <template v-else-if="kind === 'drape'">
      <circle class="mark dashed" cx="72" cy="65" r="55" />
      <polygon class="cloth" :points="SHADOW" />
      <circle class="solid" cx="72" cy="65" r="33" />
      <path class="mark" d="M111 26h31M117 65h25M88 84l20 20h34" />
      <text class="beside" x="146" y="30">disc, 30 cm</text>
      <text class="beside" x="146" y="69">shadow</text>
      <text class="beside" x="146" y="108">table, 18 cm</text>
    </template>
    <template v-else>
      <rect class="solid" x="50" y="8" width="140" height="7" />
      <rect class="cloth" x="76" y="15" width="22" height="58" />
      <rect class="cloth" x="142" y="15" width="22" height="74" />
      <path class="mark" d="M62 73h8m-4 0v-58M170 89h8m-4 0v-74M153 89v9" />
      <path class="solid" d="M141 98h24l5 24h-34z" />
      <text x="42" y="50">length</text>
      <text class="beside" x="180" y="56">loaded</text>
      <text class="beside" x="176" y="115">load</text>
    </template>
  </svg>
</template>

<style scoped>
svg {
  width: 100%;
  border-radius: var(--radius);
  background: var(--field);
}
text {
  fill: var(--text);
  font-size: 11px;
  text-anchor: middle;
}
.beside {
  text-anchor: start;
}
.cloth {
  fill: var(--reference);
}
.fold {
  fill: none;
  stroke: var(--reference);
  stroke-width: 4;
  stroke-linecap: round;
}
.solid {
  fill: var(--obstacle);
}
.display {
  fill: var(--panel);
  stroke: var(--muted);
}
.mark {
  fill: none;
  stroke: var(--muted);
}
.dashed {
  stroke-dasharray: 4 3;
}
</style>
