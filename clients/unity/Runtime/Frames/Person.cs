namespace Throng {
    /// <summary>An agent or an avatar, as of the last WorldWatch.Sample().</summary>
    public sealed class Person {
        public uint Id { get; internal set; }

        /// <summary>These are interpolated. x is east, y is north, and angles run anticlockwise.</summary>
        public double XM { get; internal set; }
        public double YM { get; internal set; }
        public double FacingRad { get; internal set; }

        /// <summary>Of the floor or the stairs under their feet.</summary>
        public double ElevationM { get; internal set; }
        /// <summary>What they are on: an index into the scene's Levels, and then its Flights.</summary>
        public uint Surface { get; internal set; }

        /// <summary>These are of the latest frame.</summary>
        public float VxMps { get; internal set; }
        public float VyMps { get; internal set; }
        public float RadiusM { get; internal set; }
        public V1.Activity Activity { get; internal set; }
        public V1.Population Population { get; internal set; }

        /// <summary>These three need View.Manners.</summary>
        public V1.Task Task { get; internal set; }
        public V1.Gesture Gesture { get; internal set; }
        public uint Partner { get; internal set; }

        /// <summary>
        /// What an agent of the model cttc broadcasts: a number for each of its population's channels.
        /// They are 0 without View.Signals. Each frame fills the array again.
        /// </summary>
        public float[] Signal { get; internal set; } = System.Array.Empty<float>();

        /// <summary>What another avatar's device last tracked, or null. They need Watch.Poses, come 20 times a second,
        /// and are not interpolated. x and y are measured from the body, and z from its floor.</summary>
        public V1.Pose Head { get; internal set; }
        public V1.Pose Left { get; internal set; }
        public V1.Pose Right { get; internal set; }

        /// <summary>Yours, such as for the object that shows this person.</summary>
        public object Tag;

        internal readonly Track Track = new Track();
        internal ulong Tick;       // of their newest place
        internal long SeenInFrame; // the last in which a tile had them
        internal bool IsShown;
    }
}
