"""Plays FILE in Blender at FRAMES (0,1,2), a point cache on MESH, and prints world positions."""

import json
import os
import sys

import bpy

path, frames, mesh = os.path.abspath(sys.argv[1]), map(int, sys.argv[2].split(",")), sys.argv[3]
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene
scene.render.fps = 60
if path.endswith(".glb"):
    bpy.ops.import_scene.gltf(filepath=path)
else:
    bpy.ops.wm.obj_import(filepath=mesh, forward_axis="Y", up_axis="Z")
    cache = scene.objects[0].modifiers.new("cache", "MESH_CACHE")
    cache.cache_format = path[-3:].upper()
    cache.filepath = path

played = []
for frame in frames:
    scene.frame_set(frame)
    # A long GLB has several meshes, and all but one have a scale of zero.
    (shown,) = [one for one in scene.objects if one.scale.length > 0]
    cloth = shown.evaluated_get(bpy.context.evaluated_depsgraph_get())
    played.append([list(cloth.matrix_world @ vertex.co) for vertex in cloth.data.vertices])
print("\n" + json.dumps(played), flush=True)
