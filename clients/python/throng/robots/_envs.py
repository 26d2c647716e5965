"""The two environments. Their keywords are the fields of `Task`, and change those of `task`."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from throng._batch import BatchState
from throng._server import DEFAULT_URL, Server
from throng._state import State
from throng.robots._episodes import Episodes, Outcome
from throng.robots._gymnasium import NEXT_STEP, Box, Env, VectorEnv
from throng.robots._task import Task

Observation = NDArray[np.float32]


def _spaces(episodes: Episodes, *rows: int) -> tuple[Box, Box]:
    """Of the observations, and of the actions."""
    most = np.ones((*rows, 2), np.float32)
    return (Box(np.tile(episodes.low, (*rows, 1)), np.tile(episodes.high, (*rows, 1))),
            Box(-most, most))


def _refuse_rendering(render_mode: str | None) -> None:
    if render_mode is not None:
        raise ValueError(f"render_mode is {render_mode!r}; there is none, so draw state() yourself")


class RobotEnv(Env):
    """One robot. `server` is a connection, or the URL of one that it is to open and close."""

    metadata: dict[str, Any] = {"render_modes": []}

    def __init__(self, server: Server | str = DEFAULT_URL, task: Task = Task(), *,
                 render_mode: None = None, **changes: Any) -> None:
        _refuse_rendering(render_mode)
        self.task = replace(task, **changes)
        self._episodes = Episodes(server, 1, self.task)
        self.observation_space, self.action_space = _spaces(self._episodes)

    def __enter__(self) -> "RobotEnv":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def reset(self, *, seed: int | None = None,
              options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        """Starts an episode, and gives its first observation and info.

        An observation is the way to the goal and the robot's velocity, each as forward and left,
        and then the range of each ray.
        """
        super().reset(seed=seed)
        outcome = self._episodes.advance(None, {0: self.np_random})
        return outcome.observations[0], _only_info(outcome)

    def step(self, action: ArrayLike) -> tuple[Observation, float, bool, bool, dict[str, Any]]:
        """Gives the observation, reward, terminated, truncated and info.

        An action is two shares from -1 to 1: of the top speed forward, and of that to the left or,
        with a differential drive, of the fastest turn.
        """
        it = self._episodes.advance(action, {})
        return (it.observations[0], float(it.rewards[0]), bool(it.terminated[0]),
                bool(it.truncated[0]), _only_info(it))

    def state(self) -> State:
        """Everybody as they truly are, for a picture or for a planner that knows more."""
        return self._episodes.batch.state()[0]

    def close(self) -> None:
        """Frees its world, and closes a connection that it has opened."""
        self._episodes.close()


class RobotVectorEnv(VectorEnv):
    """Many robots, each in a world of its own, which one request steps.

    The step after an episode's last starts the next, and ignores that robot's action.
    """

    metadata: dict[str, Any] = {"render_modes": [], "autoreset_mode": NEXT_STEP}

    def __init__(self, server: Server | str = DEFAULT_URL, num_envs: int = 1, task: Task = Task(),
                 *, render_mode: None = None, **changes: Any) -> None:
        _refuse_rendering(render_mode)
        self.task = replace(task, **changes)
        self.num_envs = num_envs
        self._episodes = Episodes(server, num_envs, self.task)
        self.single_observation_space, self.single_action_space = _spaces(self._episodes)
        self.observation_space, self.action_space = _spaces(self._episodes, num_envs)
        self._randoms = [np.random.default_rng() for _ in range(num_envs)]
        self._over: list[int] = []

    def __enter__(self) -> "RobotVectorEnv":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def reset(self, *, seed: int | Sequence[int | None] | None = None,
              options: dict[str, Any] | None = None) -> tuple[Observation, dict[str, Any]]:
        """With one seed, robot i has the episodes of a `RobotEnv` with that seed plus i."""
        if isinstance(seed, (int, np.integer)):
            seed = range(seed, seed + self.num_envs)
        if seed is not None:
            if len(seed) != self.num_envs:
                raise ValueError(f"there are {len(seed)} seeds; need {self.num_envs}")
            self._randoms = [old if new is None else np.random.default_rng(new)
                             for old, new in zip(self._randoms, seed)]
        outcome = self._advance(None, range(self.num_envs))
        return outcome.observations, outcome.info

    def step(self, actions: ArrayLike) -> Outcome:
        """As `RobotEnv.step`, with a row for each robot."""
        return self._advance(actions, self._over)

    def state(self) -> BatchState:
        """Each world as it truly is."""
        return self._episodes.batch.state()

    def close_extras(self, **options: Any) -> None:
        """The part of `close` that Gymnasium leaves to each environment."""
        if hasattr(self, "_episodes"):  # Gymnasium also closes one that could not be made
            self._episodes.close()

    def _advance(self, actions: ArrayLike | None, resets: Sequence[int]) -> Outcome:
        outcome = self._episodes.advance(actions, {index: self._randoms[index] for index in resets})
        self._over = np.flatnonzero(outcome.terminated | outcome.truncated).tolist()
        # Gymnasium's wrappers look under _KEY for the worlds that have a KEY.
        outcome.info.update({f"_{key}": np.ones(self.num_envs, bool) for key in outcome.info})
        return outcome


def _only_info(outcome: Outcome) -> dict[str, Any]:
    return {key: rows[0] if rows.ndim > 1 else rows.item(0) for key, rows in outcome.info.items()}
