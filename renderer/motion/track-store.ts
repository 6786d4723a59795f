import { defineStore } from 'pinia';
import { computed } from 'vue';
import { InputError } from '../../core/errors/input-error.ts';
import { type GraspTrack, posesAt } from '../../core/scene/grasps/grasp-poses.ts';
import { isAimed } from '../../core/scene/motions/picks.ts';
import { type MovedCloth, sampleMotion } from '../../core/scene/motions/sample.ts';
import type { SequenceSpec } from '../../core/scene/schema.ts';
import { useSequence } from '../playback/sequence-store.ts';
import { useDraft } from '../project/draft-store.ts';
import { useProject } from '../project/project-store.ts';
import { useSelection } from '../shell/selection-store.ts';
import { markersOnTrack } from '../viewport/grasp-markers.ts';

/** Past this many poses, sampling at every move of the pointer would make it lag. */
const MOST_LIVE_POSES = 50_000;

/** The selected motion as it is being edited: sampled here where it can be, to follow a drag. */
export const useTrack = defineStore('track', () => {
  const [project, selection, draft, stored] = [
    useProject(),
    useSelection(),
    useDraft(),
    useSequence(),
  ];

  const sequence = computed(() => draft.scene.sequences.at(selection.sequenceIndex));
  // As text, so that nothing is sampled again for an edit elsewhere in the scene.
  const sequenceText = computed(() => JSON.stringify(sequence.value));
  const graspsText = computed(() => JSON.stringify(project.grasps));
  const frameRate = computed(() => project.scene.frameRate);

  const cloth = computed((): MovedCloth | undefined => {
    if (!project.mesh) return undefined;
    const { positions, triangles } = project.mesh;
    const grasps = (JSON.parse(graspsText.value) as MovedCloth['grasps']).map((grasp) => ({
      ...grasp,
      vertices: [...new Set(grasp.vertices)],
    }));
    return { mesh: { positions, triangles }, grasps, frameRate: frameRate.value };
  });

  const live = computed((): GraspTrack | undefined => {
    if (!cloth.value || sequenceText.value === undefined) return undefined;
    const spec = JSON.parse(sequenceText.value) as SequenceSpec;
    const { recording, start, motion } = spec;
    const needsService =
      recording || start || isAimed(motion) || motion.kind === 'file' || motion.kind === 'script';
    if (needsService || spec.frames * cloth.value.grasps.length > MOST_LIVE_POSES) return undefined;
    try {
      return sampleMotion(spec, cloth.value);
    } catch (error) {
      // The service says what is wrong with it.
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
  const track = computed(() => live.value ?? stored.track);

  function posesOf(frame: number): Float64Array | undefined {
    return track.value && posesAt(track.value, Math.min(frame, track.value.frameCount - 1));
  }

  const graspsAt = (frame: number): ReturnType<typeof markersOnTrack> =>
    markersOnTrack(project.scene.grasps, track.value, frame);

  return { sequence, cloth, track, posesOf, graspsAt };
});
