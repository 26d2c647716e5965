using System;
using System.Text.RegularExpressions;

namespace Throng {
    /// <summary>One connection at a time: the greeting, the heartbeat, the clock, and trying again.</summary>
    sealed class Link {
        const uint ProtocolVersion = 1;
        const int SilentBeats = 4, CloseStopping = 1001, CloseNoMemory = 1011, CloseReplaced = 4000;
        const double OpeningS = 20, FirstRetryS = 0.1, LongestRetryS = 5;

        readonly Uri uri;
        readonly string fingerprint;
        readonly double heartbeatS;
        readonly V1.Hello hello;
        readonly ProtoWriter writer = new ProtoWriter();
        readonly Random random = new Random();
        Connection connection;
        V1.Error notice;  // the server's last Error, if nothing has come after it
        double dueS, retryS = FirstRetryS, bestTripS = double.PositiveInfinity;
        int silentBeats;
        bool mayComeBack;  // the server has suspended a world, and so may be resumed

        public event Action<V1.ServerMessage, double> Received;
        public event Action<ThrongException> Dropped, Ended;

        public V1.Welcome Welcome { get; private set; }
        public bool IsGreeted { get; private set; }
        public double RoundTripS { get; private set; }
        public double ClockOffsetS { get; private set; }

        /// <summary>What was sent before this local time has arrived.</summary>
        public double ConfirmedS { get; private set; }

        public Link(string url, ThrongOptions options) {
            uri = Dialler.Parse(url);
            fingerprint = options.Fingerprint;
            heartbeatS = options.HeartbeatS;
            string linked = Uri.UnescapeDataString(Regex.Match(uri.Fragment, "token=([^&]*)").Groups[1].Value);
            hello = new V1.Hello {
                ProtocolVersion = ProtocolVersion,
                Token = string.IsNullOrEmpty(options.Token) ? linked : options.Token,
                Code = options.Code,
                Role = options.Role,
            };
            Open();
        }

        /// <summary>Between connections it does nothing.</summary>
        public void Send(V1.ClientMessage message) {
            if (IsGreeted) connection.Send(writer.Encode(message));
        }

        public void Poll() {
            // Only those that are there now, so that a busy server cannot hold up a frame of the game.
            for (int left = connection?.Waiting ?? 0; left > 0 && connection != null; left--)
                if (connection.TryTake(out Connection.Arrival arrival)) Take(arrival);
            if (ThrongClient.NowS < dueS) return;
            if (connection == null) Open();
            else if (!IsGreeted || silentBeats++ == SilentBeats) Lose("it does not answer", 0);
            else Beat();
        }

        public void Close() {
            if (IsGreeted) connection.Close();
            Release(double.PositiveInfinity);
        }

        void Open() {
            connection = new Connection(uri, fingerprint);
            connection.Send(writer.Encode(new V1.ClientMessage { Hello = hello }));
            dueS = ThrongClient.NowS + OpeningS;
        }

        // Beats are counted instead of time, so a game that loads a scene has no dead link.
        void Beat() {
            Send(new V1.ClientMessage { Ping = new V1.Ping { ClientTimeS = ThrongClient.NowS } });
            dueS = ThrongClient.NowS + heartbeatS;
        }

        void Take(Connection.Arrival arrival) {
            V1.ServerMessage message = arrival.Message;
            if (message == null) {
                Lose(arrival.Ending, arrival.CloseCode);
                return;
            }
            silentBeats = 0;
            notice = message.Error;
            mayComeBack |= message.World?.Suspended == true;
            if (message.Pong != null) Time(message.Pong, arrival.TimeS);
            else if (message.Welcome != null) Greet(message, arrival.TimeS);
            else if (notice != null && notice.Denial != 0) End(new ThrongException(notice));
            else if (IsGreeted) Received(message, arrival.TimeS);
        }

        void Greet(V1.ServerMessage message, double arrivedS) {
            V1.Welcome welcome = message.Welcome;
            IsGreeted = true;
            if (Welcome != null && !welcome.Resumed) {
                End(Fault(welcome.ServerId == Welcome.ServerId ? "it was down for too long"
                                                               : "the server was restarted"));
                return;
            }
            // A resumed server's machine may have been booted since, and its clock with it.
            if (welcome.Epoch != Welcome?.Epoch) {
                ClockOffsetS = welcome.ServerTimeS - arrivedS;
                bestTripS = double.PositiveInfinity;
            }
            Welcome = welcome;
            hello.ResumeToken = welcome.ResumeToken;
            if (welcome.Token != "") {  // in return for a code, which soon expires
                hello.Token = welcome.Token;
                hello.Code = "";
            }
            dueS = 0;  // a ping follows all that is sent again, so that its answer confirms that too
            Received(message, arrivedS);
        }

        // A sample is wrong by at most half its round trip, so the quickest is the best. Its lead
        // wears off, since clocks drift.
        void Time(V1.Pong pong, double arrivedS) {
            retryS = FirstRetryS;
            ConfirmedS = pong.ClientTimeS;
            RoundTripS = arrivedS - pong.ClientTimeS;
            bestTripS *= 1.1;
            if (RoundTripS > bestTripS) return;
            bestTripS = RoundTripS;
            ClockOffsetS = pong.ServerTimeS - (pong.ClientTimeS + arrivedS) / 2;
        }

        void Lose(string cause, int closeCode) {
            bool mayPass = Welcome != null && (closeCode == 0 || closeCode == CloseNoMemory ||
                                               (closeCode == CloseStopping && mayComeBack));
            ThrongException fault = notice != null && (closeCode != 0 || !IsGreeted) ? new ThrongException(notice)
                : Fault(closeCode == CloseStopping ? "the server has stopped"
                      : closeCode == CloseReplaced ? "another client has taken over the session" : cause);
            // The spread keeps a roomful of headsets from coming back all at once.
            Release(ThrongClient.NowS + retryS * (1 + random.NextDouble()) / 2);
            retryS = Math.Min(2 * retryS, LongestRetryS);
            if (mayPass) Dropped(fault);
            else End(fault);
        }

        void End(ThrongException fault) {
            Close();
            Ended(fault);
        }

        ThrongException Fault(string cause) => new ThrongException(
            $"{(Welcome == null ? "cannot connect to" : "lost the connection to")} {uri.Authority}: {cause}");

        void Release(double nextS) {
            connection?.Drop();
            connection = null;
            notice = null;
            IsGreeted = false;
            dueS = nextS;
        }
    }
}
