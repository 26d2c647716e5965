using System;
using System.IO;

namespace Throng {
    /// <summary>The ways in which a block holds integers: varints, nudges, and groups of bits.</summary>
    sealed class NumberReader {
        const int GroupSize = 16, Widest = 32;

        readonly int[] group = new int[GroupSize];
        byte[] bytes;
        int at, nudgesAt, inGroup, unread, zeroGroups;

        public int BytesLeft => bytes.Length - at;

        public static Exception Malformed(string what) =>
            new InvalidDataException("malformed block: " + what);

        public void Open(byte[] block) {
            bytes = block;
            at = 0;
        }

        public uint Varint() {
            uint value = 0;
            for (int shift = 0; ; shift += 7) {
                byte next = Byte();
                if (shift == 28 && next > 15) throw Malformed("a varint has more than 32 bits");
                value |= (uint)(next & 127) << shift;
                if (next < 128) return value;
            }
        }

        public int Signed() => ProtoReader.Unzigzag(Varint());

        /// <summary>Starts a column of nudges, of which Nudge() must then take each in turn.</summary>
        public void BeginNudges(int count) {
            if ((count + 3) / 4 > BytesLeft) throw Malformed("nudges are cut short");
            nudgesAt = at;
            at += (count + 3) / 4;
        }

        public int Nudge(int index) {
            int code = bytes[nudgesAt + index / 4] << 30 - 2 * (index % 4) >> 30;
            return code == -2 ? Signed() : code;
        }

        /// <summary>Starts a sequence, of which Next() must then take all values.</summary>
        public void Begin(int count) {
            inGroup = GroupSize;
            unread = count;
            zeroGroups = 0;
        }

        public int Next() {
            if (inGroup == GroupSize) ReadGroup();
            return group[inGroup++];
        }

        byte Byte() => at < bytes.Length ? bytes[at++] : throw Malformed("it is cut short");

        void ReadGroup() {
            int count = Math.Min(GroupSize, unread);
            int width = zeroGroups > 0 ? Widest + zeroGroups : Byte();
            if (width == 0) throw Malformed("a group has no width");
            if (width > Widest) {
                zeroGroups = width - Widest - 1;
                if (zeroGroups * GroupSize >= unread) throw Malformed("zeros run past the end");
                Array.Clear(group, 0, GroupSize);
            } else {
                Unpack(count, width);
            }
            unread -= count;
            inGroup = 0;
        }

        void Unpack(int count, int width) {
            ulong bits = 0, mask = (1ul << width) - 1;
            for (int i = 0, held = 0; i < count; i++, held -= width, bits >>= width) {
                for (; held < width; held += 8) bits |= (ulong)Byte() << held;
                group[i] = ProtoReader.Unzigzag((uint)(bits & mask));
            }
        }
    }
}
