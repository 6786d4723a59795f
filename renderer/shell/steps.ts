import type { Component } from 'vue';
import ClothPanel from '../cloth/ClothPanel.vue';
import ClothScene from '../cloth/ClothScene.vue';
import ExportDock from '../export/ExportDock.vue';
import ExportPanel from '../export/ExportPanel.vue';
import ErrorChart from '../inspect/ErrorChart.vue';
import { type Mode, useInspection } from '../inspect/inspection-store.ts';
import InspectPanel from '../inspect/InspectPanel.vue';
import InspectScene from '../inspect/InspectScene.vue';
import MapDock from '../inspect/map/MapDock.vue';
import MotionPanel from '../motion/MotionPanel.vue';
import MotionScene from '../motion/MotionScene.vue';
import MotionTimeline from '../motion/MotionTimeline.vue';
import TrainingDock from '../training/TrainingDock.vue';
import TrainPanel from '../training/TrainPanel.vue';
import TrainScene from '../training/TrainScene.vue';
import type { StepId } from './selection-store.ts';

/** What a step of the workflow puts in each part of the window. */
export interface Step {
  readonly title: string;
  readonly scene: Component;
  readonly panel: Component;
  readonly dock?: Component;
}

const INSPECT_DOCKS: Partial<Record<Mode, Component>> = { compare: ErrorChart, map: MapDock };

export const STEPS: Record<StepId, Step> = {
  cloth: { title: 'Cloth', scene: ClothScene, panel: ClothPanel },
  motion: { title: 'Motion', scene: MotionScene, panel: MotionPanel, dock: MotionTimeline },
  train: { title: 'Train', scene: TrainScene, panel: TrainPanel, dock: TrainingDock },
  inspect: {
    title: 'Inspect',
    scene: InspectScene,
    panel: InspectPanel,
    get dock() {
      return INSPECT_DOCKS[useInspection().activeMode];
    },
  },
  export: { title: 'Export', scene: InspectScene, panel: ExportPanel, dock: ExportDock },
};
