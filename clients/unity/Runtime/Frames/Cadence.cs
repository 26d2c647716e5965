using System;

namespace Throng {
    /// <summary>How a watch's frames come: how often, and how unevenly.</summary>
    sealed class Cadence {
        const double Smoothing = 0.1;
        const double LongestStepS = 0.15;  // that showing a step of a lockstep or paused world takes
        const double SlowestPace = 3;      // ticks that are so much later were paused, and not slow

        double serverS = double.NaN, jitterS;
        ulong tick;

        /// <summary>The last frame's time on the server's clock, with the pauses cut out.</summary>
        public double TimelineS { get; private set; }

        /// <summary>When it would have come on a steady network, on the local clock.</summary>
        public double DueS { get; private set; }

        public double IntervalS { get; private set; }

        /// <summary>Enough to ride out one skipped frame, and this network's usual lateness.</summary>
        public double MarginS => Math.Min(IntervalS, 0.05) + 2 * jitterS;

        /// <summary>The clock's time between two ticks of a world, as they are paced now.</summary>
        public static double TickS(V1.WorldInfo world) {
            double speed = world.ActualSpeed > 0 ? world.ActualSpeed : world.Speed;
            return 1 / world.TickRateHz / (speed > 0 ? speed : 1);
        }

        /// <summary>Follows a longer interval quickly, though not after one stall.</summary>
        public static double NextInterval(double expectedS, double seenS) => seenS > expectedS
            ? Math.Min(seenS, 2 * expectedS)
            : expectedS + (seenS - expectedS) * Smoothing;

        /// <summary>False for a tick that has come before.</summary>
        public bool Note(V1.Frame frame, V1.WorldInfo world, double arrivedS) {
            bool isFirst = double.IsNaN(serverS) || frame.Tick < tick;  // as from a resumed server
            if (!isFirst && frame.Tick == tick) return false;
            double tickS = Math.Max(TickS(world), 1 / world.TickRateHz);
            if (isFirst) {
                DueS = arrivedS;
                IntervalS = tickS;
            } else {
                bool isStepped = world.Mode == V1.Mode.Lockstep || world.Phase == V1.Phase.Paused;
                double longestS = isStepped ? LongestStepS : (frame.Tick - tick) * tickS * SlowestPace;
                Advance(Math.Clamp(frame.ServerTimeS - serverS, 1e-6, longestS), arrivedS, isStepped);
            }
            tick = frame.Tick;
            serverS = frame.ServerTimeS;
            return true;
        }

        void Advance(double gapS, double arrivedS, bool isStepped) {
            double lateS = arrivedS - (DueS + gapS);
            TimelineS += gapS;
            DueS = arrivedS - Math.Clamp(lateS * (1 - Smoothing), -IntervalS / 2, IntervalS / 2);
            IntervalS = NextInterval(IntervalS, gapS);
            if (!isStepped) jitterS += (Math.Min(Math.Abs(lateS), 0.1) - jitterS) * Smoothing;
        }
    }
}
