// Against the daemon, in lockstep worlds.
using System;
using System.Collections.Generic;
using System.Linq;
using Throng;
using Throng.Samples;
using UnityEngine;
using V1 = Throng.V1;

static partial class Checks {
    static uint Create(ThrongClient client, string yaml) => Get(client.Request(new V1.Request {
        CreateWorld = new V1.CreateWorld { Scenario = new V1.Scenario { Yaml = yaml }, Mode = V1.Mode.Lockstep },
    })).World.Id;

    static V1.Request Stepping(uint world, uint ticks) =>
        new V1.Request { StepWorld = new V1.StepWorld { World = world, Ticks = ticks } };

    static V1.State Step(ThrongClient client, uint world, uint ticks) =>
        Get(client.Request(Stepping(world, ticks))).State;

    static ThrongAvatar Join(ThrongClient client, uint world, double xM, double yM) =>
        Get(client.Join(new V1.Join { World = world, Name = "Zoë", AtM = new V1.Vector { X = xM, Y = yM } }));

    // It samples in the future, so that it need not wait for the playheads.
    static void TheCrowdIsWhereTheServerHasIt(string yaml) {
        ThrongClient client = Connect();
        uint world = Create(client, yaml);
        var tiled = new V1.View { RadiusM = 1000, CenterM = new V1.Vector { X = 500000, Y = 5600000 } };
        WorldWatch watch = Get(client.Watch(new V1.Watch { World = world, View = tiled }));
        var shown = new HashSet<uint>();
        var numbers = new List<ulong>();
        watch.Entered += person => Check(shown.Add(person.Id));
        watch.Left += person => Check(shown.Remove(person.Id));
        watch.Happened += happened => numbers.Add(happened.Number);
        for (int turn = 1; watch.World.Phase != V1.Phase.Ended; turn++) {
            if (turn % 5 == 0) Cut(client);
            V1.State state = Step(client, world, 20);
            Until(() => watch.Frame?.Tick == state.World.Tick && watch.World.Phase == state.World.Phase);
            watch.Sample(ThrongClient.NowS + 1000);
            V1.Agents exact = state.Agents;
            Check(shown.SetEquals(exact.Id) && watch.ShownTick == state.World.Tick);
            for (int i = 0; i < exact.Id.Count; i++) {
                Person person = watch.Find(exact.Id[i]);
                Check(Near(person.XM, exact.XM[i]) && Near(person.YM, exact.YM[i]));
                Check(Near(person.VxMps, exact.VxMps[i]) && person.Population.Name == "crowd");
                Check(Math.Cos(person.FacingRad - exact.FacingRad[i]) > 0.99);
            }
        }
        Check(numbers.Count >= 20 && numbers.Select((number, i) => number == (ulong)i + 1).All(it => it));
    }

    static void SignalsAreThoseOfTheState() {
        ThrongClient client = Connect();
        var scenario = new V1.Scenario { Bundled = "cttc-simple-doorway" };
        scenario.Set.Add("populations.*.model=cttc:simple-doorway");
        var create = new V1.CreateWorld { Scenario = scenario, Mode = V1.Mode.Lockstep };
        uint world = Get(client.Request(new V1.Request { CreateWorld = create })).World.Id;
        WorldWatch watch = Get(client.Watch(new V1.Watch { World = world, View = new V1.View { Signals = true } }));
        V1.Request step = Stepping(world, 20);
        step.StepWorld.Signals = true;
        V1.Agents exact = Get(client.Request(step)).State.Agents;
        Until(() => watch.Frame?.Tick == 20);
        watch.Sample(ThrongClient.NowS + 1000);
        float[] seen = exact.Id.SelectMany(id => watch.Find(id).Signal).ToArray();
        Check(seen.Length == exact.Signals.Count && seen.Any(it => it != 0));
        Check(seen.Zip(exact.Signals, (a, b) => Near(a, b, 0.00051)).All(it => it));
    }

    static void TwoPeopleMoveTalkAndSeeEachOthersPoses(string yaml) {
        ThrongClient first = Connect(), second = Connect();
        uint world = Create(first, yaml);
        ThrongAvatar me = Join(first, world, 1, 5), you = Join(second, world, 4, 5);
        Get(first.Watch(new V1.Watch { World = world }));
        WorldWatch yours = Get(second.Watch(new V1.Watch { World = world, Poses = new V1.PoseView(), Roster = true }));
        V1.Message heard = null;
        yours.Heard += message => heard = message;

        me.Move(1, 0);
        Step(first, world, 0);
        Cut(first);
        Step(first, world, 0);
        V1.Said said = Get(me.Say("grüß dich 👋", you.Id));
        Step(first, world, 20);
        Until(() => heard != null && Near(me.Body.PositionM.X, 2) && yours.Frame?.Tick == 20);
        Check(heard.Content.Text == "grüß dich 👋" && heard.Source == me.Id && said.Ticket > 0);
        Until(() => yours.Roster.Participants.Any(it => it.Name == "Zoë"));

        // The first sample is lost with its connection, and must come all the same.
        Cut(first);
        int sent = 0;
        Until(() => {
            me.SendPose(new V1.PoseSample {
                Head = new V1.Pose { XM = 2.1, YM = 5, ZM = 1.7f, Qz = 0.6f, Qw = -0.8f },
                Right = new V1.Pose { XM = 2.3, YM = 4.8, ZM = 1.2f, Qw = 1, Grip = 1, Pointing = true },
            });
            sent++;
            System.Threading.Thread.Sleep(10);
            return yours.Find(me.Id).Head != null;
        });
        Person seen = yours.Find(me.Id);
        Check(Near(seen.Head.XM, 0.1) && Near(seen.Head.ZM, 1.7) && Near(seen.Head.Qz * seen.Head.Qw, -0.48));
        Check(seen.Left == null && seen.Right.Pointing && seen.Right.Grip == 1 && !seen.Head.Pointing);
        Step(first, world, 0);
        Until(() => yours.Roster.Participants[0].Poses == (ulong)sent);

        int placings = 0;
        me.Placed += () => placings++;
        Get(me.Act(new V1.Act { Action = V1.Action.Teleport, To = new V1.Place { AtM = new V1.Vector { X = 2, Y = 3 } } }));
        Step(first, world, 1);
        Check(placings == 1 && Near(me.Body.PositionM.Y, 3));

        Check(Refusal(me.Say("two\nlines")).Error.Code == V1.ErrorCode.Invalid);
        Run(you.Leave());
        first.Dispose();
        Until(() => Step(second, world, 0).World.Avatars == 0);
        Check(me.IsGone && you.IsGone && Refusal(me.Say("hello")).Error == null);
    }

    static void RequestsActOnceOverALostConnection(string yaml) {
        ThrongClient client = Connect(), other = Connect();
        uint world = Create(client, yaml);
        int connections = 0;
        client.Connected += () => connections++;
        everyFrame -= client.Poll;
        var step = client.Request(Stepping(world, 5));
        Until(() => Step(other, world, 0).World.Tick == 5);
        Cut(client);
        var inbox = (Connection)Field(Field(client, "link"), "connection");
        Until(() => inbox.TryTake(out var lost) && lost.Message == null);  // with the response before it
        typeof(Link).GetMethod("Lose", Any).Invoke(Field(client, "link"), new object[] { "cut", 0 });
        everyFrame += client.Poll;
        Check(Get(step).State.World.Tick == 5 && Step(other, world, 0).World.Tick == 5 && connections == 1);
    }

    // An input is due again a tick after the last, which here is 20 times as long as in real time.
    static void InputsKeepThePaceOfASlowedWorld(string yaml) {
        ThrongClient client = Connect();
        var create = new V1.CreateWorld { Scenario = new V1.Scenario { Yaml = yaml } };
        uint world = Get(client.Request(new V1.Request { CreateWorld = create })).World.Id;
        ThrongAvatar me = Join(client, world, 1, 5);
        Get(client.Request(new V1.Request { SetSpeed = new V1.SetSpeed { World = world, Speed = 0.05 } }));
        Get(client.Watch(new V1.Watch { World = world }));
        double beforeS = ThrongClient.NowS;
        me.Move(1, 0);
        client.Poll();
        Check((double)Field(me, "nextInputS") > beforeS + 0.4);
    }

    // The test restarts the daemon once it has read "ready".
    static void AnAvatarAndAWatchGoOnWithAResumedDaemon(string yaml) {
        ThrongClient client = Connect();
        uint world = Create(client, yaml);
        ThrongAvatar me = Join(client, world, 1, 5);
        WorldWatch watch = Get(client.Watch(new V1.Watch { World = world }));
        me.Move(1, 0);
        Step(client, world, 20);
        Console.WriteLine("ready");
        Until(() => client.Welcome.Epoch > 0 || client.Failure != null);
        Step(client, world, 20);
        Until(() => watch.Frame.Tick == 40);
        watch.Sample(ThrongClient.NowS + 1000);
        Check(!me.IsGone && Near(me.Body.PositionM.X, 3) && Near(watch.Find(me.Id).XM, 3));
    }

    static void OnlyTheRightCertificateAndTokenGetIn(string fingerprint) {
        var listing = new V1.Request { ListWorlds = new V1.ListWorlds() };
        Check(Refusal(Connect().Request(listing)).Message.Contains(fingerprint));
        Check(Refusal(Connect(url, new ThrongOptions { Fingerprint = "00" }).Request(listing)).Message.Contains("not trusted"));
        var trusting = new ThrongOptions { Fingerprint = fingerprint.ToLowerInvariant() };
        Check(Refusal(Connect(url.Split('#')[0], trusting).Request(listing)).Error.Denial != 0);
        Check(Get(Connect(url, trusting).Request(listing)).Worlds.Worlds[0].Name == "circle");
    }

    static void Call(object target, string name) => target.GetType().GetMethod(name, Any).Invoke(target, null);

    static ThrongPlayer Begin(ThrongCrowd crowd) {
        crowd.url = url;
        crowd.agentPrefabs = new[] { new GameObject() };
        var player = new ThrongPlayer { rig = new Transform(), Siblings = new object[] { crowd } };
        player.head = new Transform { parent = player.rig, localPosition = new Vector3(0, 1.7f, 0) };
        Call(crowd, "Awake");
        Call(player, "Start");
        everyFrame += () => Call(crowd, "Update");
        everyFrame += () => Call(player, "LateUpdate");
        return player;
    }

    static void TheSampleSpawnsPrefabsClimbsStairsAndFollowsARewind(string yaml) {
        ThrongClient director = Connect();
        uint world = Create(director, yaml);
        var crowd = new ThrongCrowd { world = world, originXM = 100 };
        ThrongPlayer player = Begin(crowd);
        Until(() => player.Avatar != null && crowd.Watch?.Find(player.Avatar.Id) != null);

        V1.Agents agents = Step(director, world, 0).Agents;
        Check(GameObject.Living.Count == agents.Id.Count - 1);
        Vector3 first = GameObject.Living.First().transform.position;
        Check(Near(first.x, agents.XM[0] - 100) && Near(first.z, agents.YM[0]) && Near(first.y, 2.8));
        Check(Near(player.head.position.x, player.Avatar.Body.PositionM.X - 100));

        // The stairs rise eastwards from x = 5 to x = 11.
        while (player.Avatar.Body.PositionM.X < 8) {
            player.rig.position += new Vector3(0.1f, 0, 0);
            Call(player, "LateUpdate");
            ulong tick = Step(crowd.Client, world, 4).World.Tick;
            Until(() => crowd.Watch.Frame.Tick == tick);
            Check(tick < 400);
        }
        Check(Near(player.rig.position.y, 1.4, 0.1) && Near(player.Avatar.ElevationM, 1.4, 0.1));

        var rewind = new V1.Fork { World = world, Tick = 1, Rewind = true };
        uint fork = Get(director.Request(new V1.Request { Fork = rewind })).Forked.World.Id;
        Until(() => player.Avatar?.World == fork && crowd.Watch.Frame?.World == fork);
        Check(player.head.position.x + 100 < 5 && player.rig.position.y == 0 && GameObject.Living.Count == 2);
        Call(crowd, "OnDestroy");
        Check(GameObject.Living.Count == 0);
    }

    // Its one trial is over half a second after its start.
    static void TheSampleTakesPartInAStudy(string id) {
        var crowd = new ThrongCrowd { world = 0 };
        ThrongPlayer player = Begin(crowd);
        var study = new ThrongStudy { study = uint.Parse(id), Siblings = new object[] { crowd, player } };
        study.TurnChanged += turn => {
            Console.WriteLine($"{turn.Step} in world {turn.World}");
            if (turn.Step == V1.Step.Rating) study.Rate(3);
        };
        Call(study, "Start");
        Until(() => study.Turn?.Step == V1.Step.Reading);
        everyFrame += () => {
            V1.Vector mark = study.Turn.Mark?.AtM;
            if (mark != null) player.rig.position = crowd.Axes.ToUnity(mark.X, mark.Y, 0);
        };
        study.Continue();
        Until(() => study.Turn.Step == V1.Step.Finished);
        Until(() => player.Avatar?.World == study.Turn.World && crowd.Watch.World.Id == study.Turn.World);
        Check(Near(player.head.position.x, player.Avatar.Body.PositionM.X, player.leashM));
    }
}
