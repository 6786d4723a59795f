/** The bytes of a file, by its path as the scene spells it. Throws where there is none. */
export type SceneFiles = (path: string) => Uint8Array;
