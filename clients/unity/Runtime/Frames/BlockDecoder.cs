using System.Collections.Generic;
using static Throng.NumberReader;

namespace Throng {
    enum Column {
        X, Y, Facing, Vx, Vy, Activity, Population, Surface, Radius, Task, Gesture, Partner,
        Signal,  // the first of a column for each channel
    }

    /// <summary>The agents of one tile. proto/codec/block.h lays out the format of its blocks.</summary>
    sealed class BlockDecoder {
        public const int MostChannels = 4;
        const int Known = (int)Column.Signal + MostChannels, Sloped = (int)Column.Y + 1, MostColumns = 32;
        const uint Compact = 32;  // the kind of a compact delta, plus a bit for each column of nudges

        public sealed class Row {
            public uint Id;
            internal readonly int[] Values = new int[Known + Sloped];  // and then the slopes

            public int this[Column column] => Values[(int)column];
        }

        readonly NumberReader reader = new NumberReader();
        readonly List<Row> staying = new List<Row>(), entering = new List<Row>();
        uint columns;
        bool isKeyed;

        /// <summary>In the order of the ids. A column that is not present is 0.</summary>
        public readonly List<Row> Rows = new List<Row>();

        /// <summary>Throws InvalidDataException for a malformed block, and then needs a key block.</summary>
        public void Decode(byte[] block) {
            bool wasKeyed = isKeyed;
            isKeyed = false;
            reader.Open(block);
            uint kind = reader.Varint();
            bool isCompact = (kind & ~(Compact - 1 & columns)) == Compact;
            if (kind > 1 && !isCompact) throw Malformed("its kind is " + kind);
            if (kind != 1 && !wasKeyed) throw Malformed("a delta has no key block before it");
            if (kind == 1) {
                columns = reader.Varint();
                Rows.Clear();
            }
            ReadWhoStays();
            ReadWhoEnters();
            ReadErrors(isCompact ? kind - Compact : 0);
            ReadValues(isCompact);
            if (reader.BytesLeft > 0) throw Malformed("bytes follow its end");
            Merge();
            isKeyed = true;
        }

        void ReadWhoStays() {
            staying.Clear();
            int row = 0;
            for (uint leaving = reader.Varint(); leaving > 0; leaving--, row++) {
                uint between = reader.Varint();
                if (between >= Rows.Count - row) throw Malformed("a row that is not there leaves");
                for (; between > 0; between--) staying.Add(Rows[row++]);
            }
            while (row < Rows.Count) staying.Add(Rows[row++]);
        }

        void ReadWhoEnters() {
            entering.Clear();
            uint id = 0;
            for (uint count = reader.Varint(); count > 0; count--) {
                uint step = reader.Varint();
                if (step == 0 || step > uint.MaxValue - id) throw Malformed("the ids do not rise");
                entering.Add(new Row { Id = id += step });
            }
        }

        void ReadErrors(uint nudged) {
            for (int column = 0; nudged >> column != 0; column++) {
                if (!Has(nudged, column)) continue;
                reader.BeginNudges(staying.Count);
                for (int i = 0; i < staying.Count; i++) Correct(staying[i], column, reader.Nudge(i));
            }
            reader.Begin(staying.Count * Count(columns & ~nudged, MostColumns));
            for (int column = 0; column < MostColumns; column++) {
                if (!Has(columns & ~nudged, column)) continue;
                foreach (Row row in staying) Correct(row, column, reader.Next());
            }
        }

        static void Correct(Row row, int column, int change) {
            if (column < Sloped) change = unchecked(row.Values[Known + column] += change);
            if (column < Known) Set(row, column, unchecked(row.Values[column] + change));
        }

        void ReadValues(bool isCompact) {
            reader.Begin(entering.Count * (Count(columns, MostColumns) + Count(columns, Sloped)));
            for (int column = 0; column < MostColumns; column++) {
                if (!Has(columns, column)) continue;
                int value = 0;
                foreach (Row row in entering) {
                    value = unchecked(value + (isCompact ? reader.Signed() : reader.Next()));
                    if (column < Known) Set(row, column, value);
                }
                if (column >= Sloped || isCompact) continue;
                foreach (Row row in entering) row.Values[Known + column] = reader.Next();
            }
        }

        void Merge() {
            Rows.Clear();
            int next = 0;
            foreach (Row row in staying) {
                for (; next < entering.Count && entering[next].Id <= row.Id; next++) {
                    if (entering[next].Id == row.Id) throw Malformed("an agent stays and enters");
                    Rows.Add(entering[next]);
                }
                Rows.Add(row);
            }
            while (next < entering.Count) Rows.Add(entering[next++]);
        }

        static void Set(Row row, int column, int value) =>
            row.Values[column] = column == (int)Column.Facing ? value & 255 : value;

        static bool Has(uint set, int column) => (set >> column & 1) != 0;

        static int Count(uint set, int below) {
            int count = 0;
            for (int column = 0; column < below; column++) count += Has(set, column) ? 1 : 0;
            return count;
        }
    }
}
