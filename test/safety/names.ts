import { Project } from '../../core/project/project.ts';
import { copyOfFixture, DONE_SEQUENCES } from '../fixtures/copies.ts';
import { editScene } from '../project/fixtures.ts';

/** Markup that would be seen in a page, if it were taken as markup. */
const MARKUP = '</script><img class=intruder src=x>';

export const NAMES = {
  model: `=1+1 "m" 'm' ${MARKUP}`,
  grasp: `{{ 7 * 7 }} ${MARKUP}`,
  sequences: ['../../up', '..\\..\\up', '/rooted', `@"s" ${MARKUP}`, 'nul.\u202Egpj', '__proto__'],
};

/** The fixture, with every name made awkward. Names are not hashed, so its results stay current. */
export async function awkwardProject(folder?: string): Promise<string> {
  const file = copyOfFixture(folder);
  await Project.use(file, (project) => {
    const { grasps, sequences } = project.resolved().scene;
    const renamed = sequences
      .slice(0, DONE_SEQUENCES)
      .map((sequence, at) => ({ ...sequence, name: NAMES.sequences[at] }));
    // Its motions know the grasps by name.
    const columns = { [NAMES.grasp]: ['right_x', 'right_y', 'right_z'] };
    editScene(project, {
      grasps: grasps.with(1, { ...grasps[1], name: NAMES.grasp }),
      sequences: renamed.map(({ motion, grips, ...rest }) => ({
        ...rest,
        motion: motion.kind === 'file' ? { ...motion, columns } : motion,
        grips: grips?.map((grip) => ({ ...grip, grasp: NAMES.grasp })),
      })),
    });
    project.runs.rename('finished', NAMES.model);
    project.runs.fail(project.runs.latest('stopped'), `${MARKUP}\n\x1b[2J\x9b`);
  });
  return file;
}
