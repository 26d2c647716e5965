using System;
using System.Collections.Generic;
using System.Diagnostics;
using System.IO;
using System.Threading.Tasks;

namespace Throng {
    /// <summary>A session with a server. Use it from one thread, and call Poll() in every frame: all events are raised
    /// there, and all tasks end there. So await a task, and never wait for it.
    ///
    /// After a lost connection or a headset's sleep it resumes its session by itself, also with a daemon that was
    /// resumed, and loses no event. If the server no longer has the session, it ends.</summary>
    public sealed class ThrongClient : IDisposable {
        sealed class Asked {
            public V1.Request Request;
            public Action<V1.Response> Answer;
            public Action<Exception> Fail;
        }

        readonly Link link;
        readonly Queue<Asked> unanswered = new Queue<Asked>();
        readonly Dictionary<uint, WorldWatch> watches = new Dictionary<uint, WorldWatch>();
        readonly List<ThrongAvatar> avatars = new List<ThrongAvatar>();
        ulong lastId;

        /// <summary>Each time that the server welcomes it, so also after a loss.</summary>
        public event Action Connected;

        /// <summary>The connection is lost, or an attempt has failed. It tries again by itself.</summary>
        public event Action<ThrongException> Dropped;

        /// <summary>The session is over, other than by Dispose(), or never began.</summary>
        public event Action<ThrongException> Ended;

        /// <summary>Whatever comes unasked, such as a study's Turn or the Error for an input.</summary>
        public event Action<V1.ServerMessage> Received;

        /// <summary>The local steady clock, in seconds.</summary>
        public static double NowS => (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

        public bool IsConnected => link.IsGreeted;
        /// <summary>The server's latest greeting, with the role and the limits. Null before the first.</summary>
        public V1.Welcome Welcome => link.Welcome;
        /// <summary>The latest.</summary>
        public double RoundTripS => link.RoundTripS;

        /// <summary>The time on the clock that stamps frames and stored poses.</summary>
        public double ServerTimeS => NowS + link.ClockOffsetS;

        /// <summary>Why the session is over, or null.</summary>
        public ThrongException Failure { get; private set; }

        /// <summary>Returns at once, and requests wait until the server has welcomed it. The address starts with ws,
        /// wss, http or https, and may be an invitation's link.</summary>
        public ThrongClient(string url, ThrongOptions options = null) {
            link = new Link(url, options ?? new ThrongOptions());
            link.Received += Take;
            link.Dropped += fault => Dropped?.Invoke(fault);
            link.Ended += End;
        }

        /// <summary>Takes in what has come, and sends what is due. It never waits.</summary>
        public void Poll() {
            link.Poll();
            foreach (ThrongAvatar avatar in avatars) avatar.SendWhatIsDue();
        }

        /// <summary>Ends the session, so that its avatars leave. It waits a second at most.</summary>
        public void Dispose() {
            foreach (ThrongAvatar avatar in avatars) avatar.Flush();
            Stop(new ThrongException("the client was closed"));
        }

        /// <summary>Sends any request under an id of the client's choice. A refusal is a ThrongException. It acts once,
        /// however often the connection drops. Only if the daemon crashed while it was under way may it be refused with
        /// Conflict or, rarely, act again.</summary>
        public Task<V1.Response> Request(V1.Request request) => Ask(request, response => response);

        /// <summary>Adds an avatar to a world.</summary>
        public Task<ThrongAvatar> Join(V1.Join join) => Ask(new V1.Request { Join = join }, Adopt);

        /// <summary>Takes up an avatar that a study's Turn or a rewind has given to the session; with 0, whichever it
        /// has there.</summary>
        public Task<ThrongAvatar> Rejoin(uint world, uint avatar) =>
            Ask(new V1.Request { Rejoin = new V1.Rejoin { World = world, Avatar = avatar } }, Adopt);

        /// <summary>
        /// Frames are packed, unless the view's encoding is None. To watch a world again changes the
        /// view of the same WorldWatch.
        /// </summary>
        public Task<WorldWatch> Watch(V1.Watch watch) {
            watch.View = watch.View ?? new V1.View();
            if (watch.View.Encoding != V1.Encoding.None) watch.View.Encoding = V1.Encoding.Packed;
            watch.View.Compact = true;
            return Ask(new V1.Request { Watch = watch }, response => {
                if (!watches.TryGetValue(watch.World, out WorldWatch watched))
                    watches[watch.World] = watched = new WorldWatch(response.Watching);
                watched.Renew(watch, response.Watching.World);
                return watched;
            });
        }

        /// <summary>Its WorldWatch gets nothing more. The session's avatars stay in the world.</summary>
        public Task Unwatch(uint world) => Ask(
            new V1.Request { Unwatch = new V1.Unwatch { World = world } }, response => watches.Remove(world));

        // `take` runs before the next message is looked at, which code after an await may not.
        internal Task<T> Ask<T>(V1.Request request, Func<V1.Response, T> take) {
            if (Failure != null) return Task.FromException<T>(Failure);
            var result = new TaskCompletionSource<T>();
            foreach (ThrongAvatar avatar in avatars) avatar.Flush();
            request.Id = ++lastId;
            unanswered.Enqueue(new Asked {
                Request = request,
                Answer = response => result.SetResult(take(response)),
                Fail = result.SetException,
            });
            link.Send(new V1.ClientMessage { Request = request });
            return result.Task;
        }

        internal WorldWatch Watched(uint world) => watches.TryGetValue(world, out WorldWatch it) ? it : null;

        internal void Forget(ThrongAvatar avatar) {
            if (avatar != null) avatar.IsGone = true;
            avatars.Remove(avatar);
        }

        ThrongAvatar Adopt(V1.Response response) {
            ThrongAvatar avatar = Find(response.Joined.World.Id, response.Joined.Avatar);
            if (avatar == null) avatars.Add(avatar = new ThrongAvatar(this, link, response.Joined));
            return avatar;
        }

        ThrongAvatar Find(uint world, uint id) => avatars.Find(it => it.World == world && it.Id == id);

        void Take(V1.ServerMessage message, double arrivedS) {
            if (message.Welcome != null) {
                Resume();
                Connected?.Invoke();
            } else if (message.Response != null) {
                Answer(message.Response);
            } else {
                Route(message, arrivedS);
                Received?.Invoke(message);
            }
        }

        void Route(V1.ServerMessage message, double arrivedS) {
            try {
                if (message.Frame != null) Watched(message.Frame.World)?.Take(message.Frame, arrivedS);
                if (message.Poses != null) Watched(message.Poses.World)?.Take(message.Poses);
            } catch (InvalidDataException fault) {
                End(new ThrongException("the server sent a frame that cannot be read: " + fault.Message));
            }
            for (int i = 0; i < message.Frame?.Own.Count; i++)
                Find(message.Frame.World, message.Frame.Own[i].Id)?.Take(message.Frame.Own[i]);
            if (message.Events != null) Watched(message.Events.World)?.Take(message.Events);
            if (message.World != null) Watched(message.World.Id)?.Take(message.World);
            if (message.World?.Phase == V1.Phase.Ended && !message.World.Suspended)
                foreach (ThrongAvatar left in avatars.FindAll(it => it.World == message.World.Id)) Forget(left);
            if (message.Roster != null) Watched(message.Roster.World)?.Take(message.Roster);
            if (message.Removed != null) Forget(Find(message.Removed.World, message.Removed.Avatar));
        }

        void Answer(V1.Response response) {
            if (unanswered.Count == 0 || unanswered.Peek().Request.Id != response.Id)
                End(new ThrongException("the server answered a request out of turn"));
            else if (response.Error != null) unanswered.Dequeue().Fail(new ThrongException(response.Error));
            else unanswered.Dequeue().Answer(response);
        }

        // Watches end with their connection. One that a request is about to change is left to that.
        void Resume() {
            var lapsed = new Dictionary<uint, WorldWatch>(watches);
            foreach (Asked asked in unanswered) {
                V1.Request request = asked.Request;
                uint world = request.Watch?.World ?? request.Unwatch?.World ?? 0;
                if (lapsed.Remove(world) && request.Watch != null)
                    request.Watch.EventsAfter = watches[world].EventsThrough;
                link.Send(new V1.ClientMessage { Request = request });
            }
            foreach (ThrongAvatar avatar in avatars) avatar.Resend();
            foreach (WorldWatch watched in lapsed.Values) Rewatch(watched);
        }

        async void Rewatch(WorldWatch watched) {
            watched.Asked.EventsAfter = watched.EventsThrough;
            try {
                await Watch(watched.Asked);
            } catch (ThrongException fault) {
                watches.Remove(watched.World.Id);
                if (Failure == null) Received?.Invoke(new V1.ServerMessage { Error = fault.Error });
            }
        }

        void End(ThrongException fault) {
            Stop(fault);
            Ended?.Invoke(fault);
        }

        void Stop(ThrongException fault) {
            Failure = Failure ?? fault;
            link.Close();
            while (avatars.Count > 0) Forget(avatars[0]);
            while (unanswered.Count > 0) unanswered.Dequeue().Fail(fault);
        }
    }
}
