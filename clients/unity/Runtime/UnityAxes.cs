using System;

namespace Throng {
    /// <summary>
    /// Between the plan's axes (x east, y north, z up) and Unity's left-handed ones (x east, y up,
    /// z north). Unity's floats are too coarse for a surveyed plan, so its zero can be put anywhere.
    /// </summary>
    public struct UnityAxes {
        const float Root = 0.70710678f;  // of a half

        /// <summary>The place on the plan that is Unity's zero.</summary>
        public double OriginXM, OriginYM;

        /// <summary>In Unity, of a place on the plan.</summary>
        public (float x, float y, float z) Position(double xM, double yM, double elevationM) =>
            ((float)(xM - OriginXM), (float)elevationM, (float)(yM - OriginYM));

        /// <summary>On the plan, of a position in Unity.</summary>
        public V1.Vector Place(float x, float z) => new V1.Vector { X = x + OriginXM, Y = z + OriginYM };

        /// <summary>The turn about y, in degrees, of a model that looks along its +z.</summary>
        public static float Yaw(double facingRad) => (float)(90 - facingRad * 180 / Math.PI);

        /// <summary>The reverse of Yaw(): anticlockwise from east.</summary>
        public static double FacingRad(float yaw) => (90 - yaw) * Math.PI / 180;

        /// <summary>A head or a hand that looks along its +z, above a floor at that elevation.</summary>
        public V1.Pose Pose((float x, float y, float z) at, (float x, float y, float z, float w) q,
                            double floorM) => new V1.Pose {
            XM = at.x + OriginXM,
            YM = at.z + OriginYM,
            ZM = (float)(at.y - floorM),
            // The mirror that swaps y and z, and then a quarter turn that makes x the forward axis.
            Qx = -(q.x + q.z) * Root,
            Qy = (q.x - q.z) * Root,
            Qz = (q.w - q.y) * Root,
            Qw = (q.w + q.y) * Root,
        };

        /// <summary>In Unity, of a head or a hand that looks along its +z.</summary>
        public static (float x, float y, float z, float w) Rotation(V1.Pose pose) => (
            (pose.Qy - pose.Qx) * Root, (pose.Qw - pose.Qz) * Root,
            -(pose.Qx + pose.Qy) * Root, (pose.Qw + pose.Qz) * Root);
    }
}
