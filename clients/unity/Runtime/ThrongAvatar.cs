using System;
using System.Threading.Tasks;

namespace Throng {
    /// <summary>
    /// A body of this session's. A movement holds until the next, and may be given in every frame:
    /// only the last of each tick is sent.
    /// </summary>
    public sealed class ThrongAvatar {
        readonly ThrongClient client;
        readonly Link link;
        readonly PoseStream poses;
        V1.Input input;
        ulong lastNumber;
        bool isUnsent;
        bool hasReconnected;  // perhaps to a resumed server, which may not know of its last teleport
        double nextInputS;

        /// <summary>The server has put it somewhere else, by a teleport or an order. Move your rig there. Like Body, it
        /// needs a watch of its world.</summary>
        public event Action Placed;

        public uint World { get; }
        public uint Id { get; }
        public V1.Scene Scene { get; }
        /// <summary>The one that it joined, or empty. A watch's Muster has the present one.</summary>
        public string Team { get; }

        /// <summary>What the participant is known by in a study's data.</summary>
        public string Code { get; }

        /// <summary>Exactly where the server has it, as of the last frame of a watch.</summary>
        public V1.OwnAvatar Body { get; private set; }

        /// <summary>Of the floor or the stairs under Body.</summary>
        public double ElevationM => Scene.ElevationM(Body.Surface, Body.PositionM.X, Body.PositionM.Y);

        /// <summary>It has left or was removed, or its world or the session is over. It then sends nothing.</summary>
        public bool IsGone { get; internal set; }

        internal ThrongAvatar(ThrongClient client, Link link, V1.Joined joined) {
            this.client = client;
            this.link = link;
            World = joined.World.Id;
            Id = joined.Avatar;
            Scene = joined.Scene;
            Team = joined.Team;
            Code = joined.Code;
            Body = new V1.OwnAvatar {
                Id = Id,
                PositionM = joined.PositionM,
                Surface = joined.Surface,
                Placing = Math.Max(joined.Placing, 1),
                MaxSpeedMps = Scene.AvatarMaxSpeedMps,
            };
            lastNumber = joined.LastInput;
            poses = new PoseStream(link, World, Id, joined.LastPose);
        }

        /// <summary>At a velocity, which the server caps. Without a facing, it faces the way that it moves.</summary>
        public void Move(double vxMps, double vyMps, double? facingRad = null) =>
            Give(new V1.Input { VelocityMps = new V1.Vector { X = vxMps, Y = vyMps }, FacingRad = facingRad });

        /// <summary>Straight there, as fast as allowed. It is for a tracked head, or a body that you move.</summary>
        public void MoveTo(V1.Vector positionM, double? facingRad = null) =>
            Give(new V1.Input { PositionM = positionM, FacingRad = facingRad, Placing = Body.Placing });

        /// <summary>Round the walls and by the stairs, to a place on its own surface or the named one.</summary>
        public void WalkTo(V1.Vector destinationM, string surface = "") =>
            Give(new V1.Input { DestinationM = destinationM, Surface = surface });

        /// <summary>Stands still.</summary>
        public void Stop() => Give(new V1.Input());

        /// <summary>Head and hands, for every frame. They are stored with the run, and the last 3,000 outlast a lost
        /// connection. It takes the sample over, so make a new one each time. Without a time, it is now.</summary>
        public void SendPose(V1.PoseSample sample) {
            if (sample.ClientTimeS == 0) sample.ClientTimeS = ThrongClient.NowS;
            if (!IsGone) poses.Add(sample);
        }

        /// <summary>To one person or, with 0, to all in earshot. The message with its ticket tells the outcome.</summary>
        public Task<V1.Said> Say(string text, uint to = 0) =>
            Say(new V1.Say { Destination = to, Content = new V1.Content { Text = text } });

        /// <summary>Also asks the way, points or warns. It fills in the world and the avatar.</summary>
        public Task<V1.Said> Say(V1.Say say) {
            say.World = World;
            say.Avatar = Id;
            return client.Ask(new V1.Request { Say = say }, response => response.Said);
        }

        /// <summary>Opens a door, raises the alarm, teleports and so on.</summary>
        public Task<V1.Acted> Act(V1.Act act) {
            act.World = World;
            act.Avatar = Id;
            return client.Ask(new V1.Request { Act = act }, response => {
                V1.Acted acted = response.Acted;
                if (acted.Placing > Body.Placing)
                    Take(new V1.OwnAvatar {
                        Id = Id, Input = Body.Input, PositionM = acted.PositionM, Surface = acted.Surface,
                        Placing = acted.Placing, WaitS = acted.WaitS, Riding = acted.Riding,
                    });
                return acted;
            });
        }

        /// <summary>Takes it out of the world. It IsGone at once.</summary>
        public Task Leave() {
            Task left = client.Request(new V1.Request { Leave = new V1.Leave { World = World, Avatar = Id } });
            client.Forget(this);
            return left;
        }

        internal void Take(V1.OwnAvatar body) {
            if (body.Placing < Body.Placing && !hasReconnected) return;  // a frame from before a teleport
            bool isPlaced = body.Placing != Body.Placing;
            hasReconnected = false;
            Body = body;
            if (!isPlaced) return;
            input = null;  // the server has stopped it
            Placed?.Invoke();
        }

        internal void SendWhatIsDue() {
            if (ThrongClient.NowS >= nextInputS) SendInput();
            if (poses.IsDue) poses.Flush();
        }

        internal void Flush() {
            SendInput();
            poses.Flush();
        }

        internal void Resend() {
            hasReconnected = true;
            isUnsent = true;
            SendInput();
            poses.Resend();
        }

        void Give(V1.Input given) {
            input = given;
            input.World = World;
            input.Avatar = Id;
            input.Number = ++lastNumber;
            isUnsent = true;
        }

        // The times are a tick apart on average, whatever the game's frame rate and the world's speed.
        void SendInput() {
            if (!isUnsent || input == null) return;
            link.Send(new V1.ClientMessage { Input = input });
            isUnsent = false;
            V1.WorldInfo world = client.Watched(World)?.World;
            double nowS = ThrongClient.NowS, tickS = world == null ? 1 / Scene.TickRateHz : Cadence.TickS(world);
            nextInputS = Math.Clamp(nextInputS, nowS - tickS / 2, nowS) + tickS;
        }
    }
}
