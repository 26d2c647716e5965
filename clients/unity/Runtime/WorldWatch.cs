using System;
using System.Collections.Generic;

namespace Throng {
    /// <summary>A world that is watched: its people, and what happens in it.</summary>
    public sealed class WorldWatch {
        readonly Crowd crowd;
        readonly List<Person> posed = new List<Person>();
        readonly Queue<Person> gone = new Queue<Person>();

        /// <summary>Somebody has come into view, or left it. Sample() raises these two.</summary>
        public event Action<Person> Entered, Left;

        /// <summary>Each event once and in order, also across a lost connection.</summary>
        public event Action<V1.Event> Happened;

        /// <summary>The message of each event that has one, whatever its Outcome.</summary>
        public event Action<V1.Message> Heard;

        /// <summary>The world was paused, runs again, has ended or has a successor.</summary>
        public event Action<V1.WorldInfo> Changed;

        /// <summary>All that stays the same while the world runs.</summary>
        public V1.Scene Scene { get; }
        /// <summary>As of the last Changed. Frame has the current tick.</summary>
        public V1.WorldInfo World { get; private set; }

        /// <summary>The latest, for its tick, doors and alarm. Null before the first.</summary>
        public V1.Frame Frame { get; private set; }

        /// <summary>The latest fires and smoke.</summary>
        public V1.Hazards Hazards { get; private set; } = new V1.Hazards();
        /// <summary>The avatars' teams, and the rooms that were declared clear.</summary>
        public V1.Muster Muster { get; private set; } = new V1.Muster();

        /// <summary>It needs Watch.Roster.</summary>
        public V1.Roster Roster { get; private set; } = new V1.Roster();

        /// <summary>The tick that the last Sample() shows, with its fraction.</summary>
        public double ShownTick => crowd.ShownTick;

        internal V1.Watch Asked { get; private set; }
        internal ulong EventsThrough { get; private set; }

        internal WorldWatch(V1.Watching watching) {
            Scene = watching.Scene;
            EventsThrough = watching.EventsAfter;
            crowd = new Crowd(Scene);
        }

        /// <summary>Moves everybody to where they are to be drawn now, about two ticks behind the server. Call it once
        /// a frame. The list lasts until the next Poll().</summary>
        public IReadOnlyList<Person> Sample() => Sample(ThrongClient.NowS);

        /// <summary>The same for a time on the clock of ThrongClient.NowS, which must not go back.</summary>
        public IReadOnlyList<Person> Sample(double nowS) {
            crowd.Play(nowS);
            crowd.Sweep(gone);
            while (gone.Count > 0) {
                Person person = gone.Dequeue();
                Left?.Invoke(person);
            }
            foreach (Person person in crowd.All) {
                if (person.IsShown) continue;
                person.IsShown = true;
                Entered?.Invoke(person);
            }
            return crowd.All;
        }

        /// <summary>Null for somebody who is not in view.</summary>
        public Person Find(uint id) => crowd.ById.TryGetValue(id, out Person person) ? person : null;

        internal void Renew(V1.Watch asked, V1.WorldInfo world) {
            Asked = asked;
            Take(world);
        }

        internal void Take(V1.WorldInfo world) {
            World = world;
            Changed?.Invoke(world);
        }

        internal void Take(V1.Roster roster) => Roster = roster;

        internal void Take(V1.Frame frame, double arrivedS) {
            Frame = frame;
            Hazards = frame.Hazards ?? Hazards;
            Muster = frame.Muster ?? Muster;
            if (frame.Packed == null) return;
            crowd.Push(frame, World, Asked.View.NearRadiusM > 0, arrivedS);
            crowd.Sweep(gone);  // also for a game that never samples
        }

        internal void Take(V1.PoseFrame frame) {
            foreach (Person person in posed) person.Head = person.Left = person.Right = null;
            posed.Clear();
            for (int i = 0; i < frame.Avatars.Count; i++) {
                Person person = Find(frame.Avatars[i]);
                if (person == null) continue;
                Figures.Read(frame, i, person);
                posed.Add(person);
            }
        }

        internal void Take(V1.Events events) {
            EventsThrough = events.Through;
            foreach (V1.Event happened in events.Items) {
                Happened?.Invoke(happened);
                if (happened.Message != null) Heard?.Invoke(happened.Message);
            }
        }
    }
}
