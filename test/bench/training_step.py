"""The stage-1 step of training-step.ts in PyTorch: the same network, losses, clipping and Adam.

Needs torch, numpy and scipy. Usage: training_step.py THREADS
"""

import json
import statistics
import sys
import time
import warnings

import numpy as np
import scipy.sparse as sparse
import scipy.sparse.linalg
import torch

SIDE, LATENT, BATCH, LAYERS = 65, 128, 32, 2
COUNT = SIDE * SIDE
torch.set_num_threads(int(sys.argv[1]))
torch.manual_seed(1)
warnings.filterwarnings("ignore", "Sparse")

index = np.arange(COUNT).reshape(SIDE, SIDE)
rest = np.stack([index % SIDE, index // SIDE, 0 * index], -1).reshape(-1, 3) / (SIDE - 1)
pairs = [(index[:, :-1], index[:, 1:]), (index[:-1], index[1:]), (index[:-1, :-1], index[1:, 1:])]
first, second = (np.concatenate([pair[end].ravel() for pair in pairs]) for end in (0, 1))
adjacency = sparse.coo_matrix((np.ones(len(first)), (first, second)), (COUNT, COUNT)).tocsr()
adjacency = adjacency + adjacency.T
two_away = sparse.triu((adjacency @ adjacency > 0).astype(float) - adjacency > 0, 1).tocoo()
ends = np.concatenate([first, two_away.row]), np.concatenate([second, two_away.col])
held = np.isin(np.arange(COUNT), [0, SIDE - 1])


class Fixed:
    """A constant sparse matrix, with its transpose ready for the backward pass."""

    def __init__(self, matrix):
        self.plain, self.transposed = (
            torch.sparse_csr_tensor(m.indptr, m.indices, m.data.astype("f4"), m.shape)
            for m in (matrix.tocsr(), matrix.T.tocsr())
        )

    def __call__(self, x):
        return Product.apply(x.reshape(len(x), -1), self)


class Product(torch.autograd.Function):
    @staticmethod
    def forward(context, x, matrix):
        context.matrix = matrix
        return matrix.plain @ x

    @staticmethod
    def backward(context, upstream):
        return context.matrix.transposed @ upstream.contiguous(), None


class Poisson(torch.autograd.Function):
    @staticmethod
    def forward(_, right_side):
        return torch.from_numpy(factor.solve(right_side.detach().numpy())).contiguous()

    @staticmethod
    def backward(_, upstream):
        return Poisson.apply(upstream)


def incidence(a, b):
    rows = np.arange(len(a))
    signs = np.r_[np.ones(len(a)), -np.ones(len(a))]
    return sparse.coo_matrix((signs, (np.r_[rows, rows], np.r_[a, b])), (len(a), COUNT)).tocsr()


edges = incidence(first, second)
free = sparse.diags((~held).astype(float))
laplacian = free @ edges.T @ edges @ free + sparse.diags(held.astype(float))
factor = scipy.sparse.linalg.splu(
    laplacian.astype("f4").tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}
)
halves = [sparse.diags((edges @ rest)[:, axis] / 2) @ abs(edges) for axis in range(3)]
divergence = Fixed(free @ edges.T @ sparse.hstack(halves))
anchoring = torch.tensor((held[:, None] + free @ adjacency @ sparse.diags(held * 1.0) @ np.ones((COUNT, 1))) * rest).float()
ring_mean = Fixed(sparse.diags(1 / np.asarray(adjacency.sum(1)).ravel()) @ adjacency)
springs = Fixed(incidence(*ends))
rest_length = torch.tensor(np.linalg.norm(rest[ends[0]] - rest[ends[1]], axis=1)).float()[:, None]
stiffness = torch.tensor(np.r_[np.full(len(first), 500), np.full(two_away.nnz, 0.2)]).float()[:, None]
MASS = 0.2 / COUNT

# Tensors are [vertex, channel, frame], so that the sparse products and the solve need no transposes.
basis = (torch.randn(LATENT, 9 * COUNT) / (9 * COUNT) ** 0.5).requires_grad_()
mixings = [torch.cat([torch.eye(9), torch.zeros(9, 9)]).requires_grad_() for _ in range(LAYERS)]
biases = [torch.zeros(9, 1, requires_grad=True) for _ in range(2 * LAYERS)]
log_slopes = [torch.zeros(9, requires_grad=True) for _ in range(2 * LAYERS)]
weights = [basis, *mixings, *biases, *log_slopes]
adam = torch.optim.Adam(weights, 1e-5, fused=True)
mean = 0.1 * torch.randn(COUNT, 9, 1)
features = 0.1 * torch.randn(COUNT, 9, BATCH)
frames = [torch.tensor(rest).float()[..., None] + 0.01 * torch.randn(COUNT, 3, BATCH) for _ in range(3)]


def convolve(x, own, near, layer):
    mixed = own @ x + near @ ring_mean(x).view_as(x) + biases[layer]
    return torch.nn.functional.prelu(mixed, log_slopes[layer].exp())


def inverse_acap(decoded):
    x, y, z, xx, yy, zz, xy, xz, yz = decoded.permute(1, 0, 2).contiguous()
    squared = x * x + y * y + z * z + 1e-12
    angle = squared.sqrt()
    cosine, sinc = angle.cos(), angle.sin() / angle
    versine = (1 - cosine) / squared
    log = torch.stack([x, y, z], 1)
    turns = [(cosine, sinc * z, -sinc * y), (-sinc * z, cosine, sinc * x), (sinc * y, -sinc * x, cosine)]
    rotation = [torch.stack(turn, 1) + log * (versine * part)[:, None] for turn, part in zip(turns, (x, y, z))]
    stretch = [(xx + 1, xy, xz), (xy, yy + 1, yz), (xz, yz, zz + 1)]
    columns = [sum(r * s[:, None] for r, s in zip(rotation, column)) for column in stretch]
    right_side = divergence(torch.cat(columns)).view(COUNT, 3, BATCH) + anchoring[..., None]
    return Poisson.apply(right_side.view(COUNT, -1)).view(COUNT, 3, BATCH)


def physics(p):
    two_back, one_back, _ = frames
    move = p - one_back
    inertia = (move - (one_back - two_back)).square().sum() * 3600 + move.square().sum() * 60
    length = springs(p).view(-1, 3, BATCH).square().sum(1).sqrt()
    elastic = (stiffness * (length - rest_length).square()).sum()
    return (MASS * (inertia / 2 + 9.81 * move[:, 2].sum()) + elastic / 2) / BATCH


def step():
    x = features - mean
    for layer, mixing in enumerate(mixings):
        x = convolve(x, mixing[:9].T, mixing[9:].T, layer)
    x = (basis.T @ (basis @ x.reshape(-1, BATCH))).view_as(features)
    for layer, mixing in enumerate(reversed(mixings)):
        x = convolve(x, mixing[:9], mixing[9:], LAYERS + layer)
    decoded = x + mean
    positions = inverse_acap(decoded)
    error = torch.nn.functional.mse_loss
    loss = error(decoded, features) + error(positions, frames[2]) + physics(positions)
    adam.zero_grad()
    loss.backward()
    torch.nn.utils.clip_grad_norm_(weights, 1)
    adam.step()
    assert loss.isfinite()


times = []
for _ in range(20):
    started = time.perf_counter()
    step()
    times.append(1000 * (time.perf_counter() - started))
print(json.dumps({"milliseconds": statistics.median(times[10:]), "version": torch.__version__.split("+")[0]}))
