using System;
using System.Collections.Generic;

namespace Throng {
    /// <summary>Turns packed frames, which come late and unevenly, into people who move smoothly.</summary>
    sealed class Crowd {
        sealed class Tile {
            public readonly BlockDecoder Decoder = new BlockDecoder();
            public ulong Tick;
        }

        readonly V1.Scene scene;
        readonly Dictionary<long, Tile> tiles = new Dictionary<long, Tile>();
        readonly Cadence cadence = new Cadence();
        long frames;
        ulong newestTick;
        double sampledS = double.NegativeInfinity, deadlineS;

        public readonly Dictionary<uint, Person> ById = new Dictionary<uint, Person>();
        public readonly List<Person> All = new List<Person>();
        public double ShownTick { get; private set; }

        public Crowd(V1.Scene scene) => this.scene = scene;

        public void Push(V1.Frame frame, V1.WorldInfo world, bool hasFarTiles, double arrivedS) {
            // Time in which nothing was left to play must not count towards the new places.
            if (sampledS < arrivedS - cadence.IntervalS) Play(arrivedS);
            if (cadence.Note(frame, world, arrivedS))
                deadlineS = cadence.DueS + cadence.IntervalS + cadence.MarginS;
            if (frames++ == 0) ShownTick = frame.Tick;
            newestTick = frame.Tick;

            Decode(frame.Packed, frame.Tick);
            foreach (Tile tile in tiles.Values)
                foreach (BlockDecoder.Row row in tile.Decoder.Rows)
                    Take(row, tile.Tick == frame.Tick, frame.Packed.PositionStepM);
            if (!hasFarTiles) return;
            foreach (Person person in All)
                if (person.Tick != frame.Tick && person.Activity != V1.Activity.Arrived)
                    person.Track.AwaitFarTile(cadence);
        }

        /// <summary>Moves everybody on to that local time.</summary>
        public void Play(double nowS) {
            double fromS = sampledS;
            sampledS = Math.Max(fromS, nowS);
            ShownTick = newestTick - (newestTick - ShownTick) * Track.Ahead(deadlineS, fromS, sampledS);
            foreach (Person person in All) {
                Track.Place place = person.Track.Play(fromS, sampledS);
                person.XM = place.XM;
                person.YM = place.YM;
                person.FacingRad = place.FacingRad;
                person.Surface = place.Surface;
                person.ElevationM = scene.ElevationM(place.Surface, place.XM, place.YM);
            }
        }

        /// <summary>Moves to `gone` those whom no tile has, and who have played to their end.</summary>
        public void Sweep(Queue<Person> gone) {
            int kept = 0;
            for (int i = 0; i < All.Count; i++) {
                Person person = All[i];
                if (person.SeenInFrame == frames || sampledS < person.Track.DeadlineS) {
                    All[kept++] = person;
                    continue;
                }
                ById.Remove(person.Id);
                if (person.IsShown) gone.Enqueue(person);
            }
            All.RemoveRange(kept, All.Count - kept);
        }

        void Decode(V1.Packed packed, ulong tick) {
            if (packed.Clear) tiles.Clear();
            foreach (V1.Tile sent in packed.Tiles) {
                Decode(sent.X, sent.Y, sent.Block, tick);
                for (int i = 0; i < sent.Following.Count; i++)
                    Decode(sent.X + 1 + i, sent.Y, sent.Following[i], tick);
            }
        }

        void Decode(int x, int y, byte[] block, ulong tick) {
            long key = (long)x << 32 | unchecked((uint)y);
            if (block.Length == 0) {
                tiles.Remove(key);
                return;
            }
            if (!tiles.TryGetValue(key, out Tile tile)) tiles[key] = tile = new Tile();
            tile.Decoder.Decode(block);
            tile.Tick = tick;
        }

        // A tile that waits for its turn may still have somebody who has moved on, or left.
        void Take(BlockDecoder.Row row, bool isFresh, double stepM) {
            if (!ById.TryGetValue(row.Id, out Person person)) {
                if (!isFresh) return;
                All.Add(ById[row.Id] = person = new Person { Id = row.Id });
            }
            person.SeenInFrame = frames;
            if (!isFresh) return;
            person.Tick = newestTick;
            person.Track.Add(new Track.Place {
                TimeS = cadence.TimelineS,
                XM = (scene.OriginM?.X ?? 0) + row[Column.X] * stepM,
                YM = (scene.OriginM?.Y ?? 0) + row[Column.Y] * stepM,
                FacingRad = unchecked((sbyte)row[Column.Facing]) * Math.PI / 128,
                Surface = (uint)row[Column.Surface],
            }, cadence);
            person.VxMps = row[Column.Vx] / 100f;
            person.VyMps = row[Column.Vy] / 100f;
            person.RadiusM = row[Column.Radius] / 1000f;
            person.Activity = (V1.Activity)row[Column.Activity];
            person.Population = scene.Populations[row[Column.Population]];
            person.Task = (V1.Task)row[Column.Task];
            person.Gesture = (V1.Gesture)row[Column.Gesture];
            person.Partner = (uint)row[Column.Partner];
            long channels = Math.Min(person.Population.SignalChannels, BlockDecoder.MostChannels);
            if (person.Signal.Length != channels) person.Signal = new float[channels];
            for (int i = 0; i < channels; i++) person.Signal[i] = row[Column.Signal + i] / 1000f;
        }
    }
}
