using System;

namespace Throng {
    /// <summary>Heights in a scene. A surface counts its levels, and then its flights.</summary>
    public static class Building {
        /// <summary>The height of a level, or of a flight at that place on the plan.</summary>
        public static double ElevationM(this V1.Scene scene, uint surface, double xM, double yM) {
            if (surface < scene.Levels.Count) return scene.Levels[(int)surface].ElevationM;
            V1.Flight flight = scene.Flights[(int)surface - scene.Levels.Count];
            double dx = flight.EndM.X - flight.StartM.X, dy = flight.EndM.Y - flight.StartM.Y;
            double along = (xM - flight.StartM.X) * dx + (yM - flight.StartM.Y) * dy;
            double fromM = scene.Levels[(int)flight.FromLevel].ElevationM;
            double toM = scene.Levels[(int)flight.ToLevel].ElevationM;
            return fromM + Math.Clamp(along / (dx * dx + dy * dy), 0, 1) * (toM - fromM);
        }
    }
}
