"""The generators of `throng bench gan` in PyTorch, with the same weights.

Takes a JSON file of the model, and prints the CPU time for a trajectory, or nothing of use without
PyTorch. A trajectory leaves the batch as soon as it has ended, as it does in throng.
"""
import json
import sys
import time
from typing import Any


class Generators:
    def __init__(self, torch: Any, model: dict[str, Any]) -> None:
        nn = torch.nn
        self.torch = torch
        self.most_points, self.most_steps_back = model["most_points"], model["most_steps_back"]
        self.gates = torch.tensor(model["gates"]).view(-1, 9)
        self.edges = torch.tensor(model["edges"]).view(-1, 4).T
        scales = torch.tensor(model["scales"])
        self.middle, self.place_unit, self.step_unit, self.change_unit = scales[:8].view(4, 2)
        self.carry, self.tail = scales[8:]

        def dense(*widths: int) -> list[Any]:
            return [layer for inputs, outputs in zip(widths, widths[1:])
                    for layer in (nn.Linear(inputs, outputs), nn.LeakyReLU(0.1))]

        self.entry = nn.Sequential(*dense(len(self.gates) + 4, 128, 64, 32, 4)[:-1])
        self.embed = nn.Sequential(*dense(4, 8, 16))
        self.lstm = nn.LSTM(16, 62, batch_first=True)
        self.head = nn.Sequential(*dense(66, 64, 32, 2)[:-1])
        lstm = self.lstm
        self.load(model["entry"], list(self.entry.parameters()))
        self.load(model["step"], [*self.embed.parameters(), lstm.weight_ih_l0, lstm.bias_ih_l0,
                                  lstm.weight_hh_l0, lstm.bias_hh_l0, *self.head.parameters()])

    def load(self, weights: list[float], parameters: list[Any]) -> None:
        self.torch.nn.utils.vector_to_parameters(self.torch.tensor(weights), parameters)

    def inside(self, points: Any) -> Any:
        ax, ay, bx, by = self.edges
        x, y = points[:, :1], points[:, 1:]
        left = (bx - ax) * (y - ay) - (by - ay) * (x - ax) > 0
        return (((ay > y) != (by > y)) & (left == (by > ay))).sum(1) % 2 == 1

    def softly(self, value: Any, unit: float) -> Any:
        share = value.norm(dim=1, keepdim=True) / (4 * unit)
        return value / (unit * (1 + share * share).sqrt())

    def show(self, window: Any, steps: Any, entry: Any, count: int) -> Any:
        """As gan_window() does in the improved form. A short window lacks the first slots."""
        torch = self.torch
        places = (window - self.middle) / self.place_unit
        last, unit, usual = steps[:, -1], self.change_unit[0], 2 ** 0.5 * self.step_unit[0]
        places[:, -2] = self.softly(last * (last.norm(dim=1, keepdim=True) / usual - 1),
                                    0.15 * usual)
        earlier = [steps[:, max(slot - 1, 0)] for slot in range(steps.shape[1])]
        if count >= 4:
            places[:, 0] = (entry - self.middle) / self.place_unit
            earlier[0] = (window[:, -1] - entry) / (count - 1)
        changes = [self.softly(step - last, unit) for step in earlier]
        return torch.cat([places, torch.stack([*changes, last / self.step_unit], 1)], 2)

    def step(self, window: Any, entry: Any, count: int) -> Any:
        torch = self.torch
        steps = window.diff(dim=1)
        memory = self.lstm(self.embed(self.show(window, steps, entry, count)))[0][:, -1]
        centred = 2 * torch.rand(len(window), 4) - 1
        noise = centred / (1 - self.tail * centred * centred).sqrt()
        change = self.head(torch.cat([memory, noise], 1)) * self.change_unit
        return window[:, -1] + self.carry * steps[:, -1] + change

    def generate(self, count: int) -> int:
        """Gives the number of points."""
        torch = self.torch
        chosen = torch.multinomial(self.gates[:, 0], count, replacement=True)
        named = torch.nn.functional.one_hot(chosen, len(self.gates))
        drawn = self.entry(torch.cat([named, torch.rand(count, 4)], 1))
        entries = self.gates[chosen, 1:5] + self.gates[chosen, 5:] * drawn
        first, step = entries[:, :2], entries[:, 2:]
        for _ in range(self.most_steps_back):
            first = first - step * self.inside(first)[:, None]
        window = torch.stack([first, first + step], 1)
        entered, points = self.inside(window[:, 1]), 2 * count
        for length in range(2, self.most_points):
            point = self.step(window, first, length)
            inside = self.inside(point)
            goes_on = inside | ~entered
            points += len(point)
            window = torch.cat([window[:, -3:], point[:, None]], 1)[goes_on]
            first, entered = first[goes_on], (entered | inside)[goes_on]
            if len(window) == 0:
                break
        return points


def measure(model: dict[str, Any]) -> dict[str, float]:
    try:
        torch = __import__("torch")
    except ImportError:
        return {}
    torch.set_num_threads(1)
    generators, count = Generators(torch, model), model["count"]
    times_ms, points = [], 0
    with torch.inference_mode():
        for _ in range(model["repeats"]):
            start_s = time.process_time()
            points += generators.generate(count)
            times_ms.append((time.process_time() - start_s) * 1e3 / count)
    return {"ms": sorted(times_ms)[len(times_ms) // 2], "points": points / count / len(times_ms)}


if __name__ == "__main__":
    with open(sys.argv[1]) as file:
        print(json.dumps(measure(json.load(file))))
