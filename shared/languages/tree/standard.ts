// The standard library. Its trees end up in users' bundles, so a definition never changes: a test pins their hashes.
export const STANDARD_FILE_NAME = 'Std.tree';

export const STANDARD_TEXT = String.raw`-- The standard library. Every source and expression knows these names, unless something else has them.
-- It is built into Arboricx, so changing a copy of this text has no effect.

-- Functions

-- Gives x as it is.
Std.id = \x. x

-- Gives x, whatever the second argument is.
Std.const = \x _. x

-- Applies g to x, and then f to the result.
Std.compose = \f g x. f (g x)

-- Calls f with its two arguments in the other order.
Std.flip = \f a b. f b a

-- Booleans

-- True if a is false.
Std.not = \a. if a then false else true

-- True if both are. It looks at b only if a is true.
Std.and = \a b. if a then b else false

-- True if either is. It looks at b only if a is false.
Std.or = \a b. if a then true else b

-- True if exactly one of the two is.
Std.xor = \a b. if a then Std.not b else b

-- Whether a and b are the same tree. It compares numbers, strings, lists and any other data.
Std.equal = \a b. case a of
  | △ -> (case b of | △ -> true | _ -> false)
  | △ u -> (case b of | △ x -> Std.equal u x | _ -> false)
  | △ u v -> (case b of | △ x y -> Std.and (Std.equal u x) (Std.equal v y) | _ -> false)

-- Pairs

-- The pair of a and b, which is the fork △ a b.
Std.pair = \a b. △ a b

-- The first part of a pair.
Std.first = \pair. case pair of | △ a _ -> a

-- The second part of a pair.
Std.second = \pair. case pair of | △ _ b -> b

-- Options

-- The option that holds nothing, which is the leaf.
Std.none = △

-- The option that holds x, which is the stem △ x.
Std.some = \x. △ x

-- Whether the option holds a value.
Std.isSome = \option. case option of | △ -> false | △ _ -> true

-- The value that the option holds, or else the fallback.
Std.withDefault = \fallback option. case option of | △ -> fallback | △ x -> x

-- Applies f to the value in an option, if there is one.
Std.mapOption = \f option. case option of | △ -> Std.none | △ x -> Std.some (f x)

-- Numbers, which are lists of bits with the lowest first

-- Whether n is 0.
Std.isZero = \n. case n of
  | 0 -> true
  | △ bit rest -> if bit then false else Std.isZero rest

-- Whether n is odd.
Std.isOdd = \n. case n of | 0 -> false | △ bit _ -> bit

-- Whether n is even.
Std.isEven = \n. Std.not (Std.isOdd n)

-- Half of n, rounded down.
_half = \n. case n of | 0 -> 0 | △ _ rest -> rest

-- Twice n, plus the bit. It never makes a highest bit that is false.
_shiftIn = \bit n. case n of
  | 0 -> if bit then 1 else 0
  | △ _ _ -> △ bit n

-- n plus 1.
Std.succ = \n. case n of
  | 0 -> 1
  | △ bit rest -> if bit then △ false (Std.succ rest) else △ true rest

-- n minus 1, for an n that is not 0.
_decrement = \n. case n of
  | △ bit rest -> if bit then _shiftIn false rest else △ true (_decrement rest)

-- n minus 1, or 0 if n is 0.
Std.pred = \n. if Std.isZero n then 0 else _decrement n

-- Whether a is less than b. Where they are equal, the answer is ifEqual.
_below = \a b ifEqual. case a of
  | 0 -> if Std.isZero b then ifEqual else true
  | △ x rest -> let y = Std.isOdd b in _below rest (_half b) (if Std.xor x y then y else ifEqual)

-- Whether a is less than b.
Std.less = \a b. _below a b false

-- Whether a is less than b or equal to it.
Std.lessOrEqual = \a b. _below a b true

-- The smaller of two numbers.
Std.min = \a b. if Std.less b a then b else a

-- The larger of two numbers.
Std.max = \a b. if Std.less a b then b else a

-- a plus b, and 1 more if there is a carry.
_add = \a b carry. case a of
  | 0 -> if carry then Std.succ b else b
  | △ x xs -> case b of
    | 0 -> if carry then Std.succ a else a
    | △ y ys -> let differ = Std.xor x y in △ (Std.xor differ carry) (_add xs ys (if differ then carry else x))

-- a plus b.
Std.add = \a b. _add a b false

-- a minus b, and 1 less if there is a borrow. The result must not be below 0.
_subtract = \a b borrow. case a of
  | 0 -> 0
  | △ x rest ->
    let y = Std.isOdd b in
    let differ = Std.xor x y in
    _shiftIn (Std.xor differ borrow) (_subtract rest (_half b) (if differ then y else borrow))

-- a minus b, or 0 if b is the larger.
Std.sub = \a b. if Std.less a b then 0 else _subtract a b false

-- a times b.
Std.mul = \a b. case a of
  | 0 -> 0
  | △ bit rest -> let even = _shiftIn false (Std.mul rest b) in if bit then Std.add b even else even

-- Long division, by a b that is not 0.
_divide = \a b. case a of
  | 0 -> △ 0 0
  | △ bit rest -> case _divide rest b of
    | △ quotient remainder ->
      let n = _shiftIn bit remainder in
      if Std.less n b then △ (_shiftIn false quotient) n else △ (△ true quotient) (_subtract n b false)

-- The pair of Std.div a b and Std.mod a b.
Std.divMod = \a b. if Std.isZero b then △ 0 a else _divide a b

-- a divided by b, rounded down. Dividing by 0 gives 0.
Std.div = \a b. Std.first (Std.divMod a b)

-- What remains when a is divided by b. Dividing by 0 leaves a.
Std.mod = \a b. Std.second (Std.divMod a b)

-- The base to the power of the exponent.
Std.pow = \base exponent. case exponent of
  | 0 -> 1
  | △ bit rest ->
    let root = Std.pow base rest in
    let square = Std.mul root root in
    if bit then Std.mul base square else square

-- Lists

-- Whether the list has no items.
Std.isEmpty = \list. case list of | [] -> true | △ _ _ -> false

-- The first item, as an option.
Std.head = \list. case list of | [] -> Std.none | △ x _ -> Std.some x

-- All items but the first. The tail of [] is [].
Std.tail = \list. case list of | [] -> [] | △ _ rest -> rest

-- Combines the items from the first on: for [a, b] it gives f (f start a) b.
Std.foldLeft = \f start list. case list of
  | [] -> start
  | △ x rest -> Std.foldLeft f (f start x) rest

-- Combines the items from the last on: for [a, b] it gives f a (f b start).
Std.foldRight = \f start list. case list of
  | [] -> start
  | △ x rest -> f x (Std.foldRight f start rest)

-- The number of items.
Std.length = \list. Std.foldLeft (\count _. Std.succ count) 0 list

-- The sum of a list of numbers.
Std.sum = \numbers. Std.foldLeft Std.add 0 numbers

-- The items in the opposite order.
Std.reverse = \list. Std.foldLeft (\done x. △ x done) [] list

-- The items of front, and then those of back. It gives the same as front ++ back.
Std.append = \front back. Std.foldRight △ back front

-- One list of all the items in a list of lists.
Std.concat = \lists. Std.foldRight Std.append [] lists

-- Applies f to each item.
Std.map = \f list. Std.foldRight (\x rest. △ (f x) rest) [] list

-- The items that pass the test.
Std.filter = \test list. Std.foldRight (\x rest. if test x then △ x rest else rest) [] list

-- The first item that passes the test, as an option.
Std.find = \test list. Std.head (Std.filter test list)

-- Whether some item passes the test.
Std.any = \test list. Std.isSome (Std.find test list)

-- Whether every item passes the test.
Std.all = \test list. Std.foldRight (\x rest. Std.and (test x) rest) true list

-- Whether x is one of the items.
Std.contains = \x list. Std.any (Std.equal x) list

-- The first n items, or all of them if there are fewer.
Std.take = \n list. if Std.isZero n then [] else case list of
  | [] -> []
  | △ x rest -> △ x (Std.take (_decrement n) rest)

-- What follows the first n items.
Std.drop = \n list. if Std.isZero n then list else case list of
  | [] -> []
  | △ _ rest -> Std.drop (_decrement n) rest

-- The item at an index, as an option. The first has the index 0.
Std.at = \index list. Std.head (Std.drop index list)

-- The numbers from start up to end, without end itself.
Std.range = \start end. if Std.less start end then △ start (Std.range (Std.succ start) end) else []

-- The list that has x as its item n times.
Std.repeat = \n x. if Std.isZero n then [] else △ x (Std.repeat (_decrement n) x)

-- The pairs of the items at the same index. It ends with the shorter list.
Std.zip = \xs ys. case xs of
  | [] -> []
  | △ x moreXs -> case ys of
    | [] -> []
    | △ y moreYs -> △ (△ x y) (Std.zip moreXs moreYs)

-- Makes one sorted list of two. Of equal items, those of xs come first.
_merge = \less xs ys. case xs of
  | [] -> ys
  | △ x moreXs -> case ys of
    | [] -> xs
    | △ y moreYs -> if less y x then △ y (_merge less xs moreYs) else △ x (_merge less moreXs ys)

-- Merges the first sorted list with the second, the third with the fourth, and so on.
_mergePairs = \less lists. case lists of
  | [] -> []
  | △ xs rest -> case rest of
    | [] -> lists
    | △ ys others -> △ (_merge less xs ys) (_mergePairs less others)

-- Merges sorted lists until one is left.
_mergeAll = \less lists. case lists of
  | [] -> []
  | △ xs rest -> if Std.isEmpty rest then xs else _mergeAll less (_mergePairs less lists)

-- Sorts a list, where less a b says whether a must come before b. Equal items keep their order.
Std.sortBy = \less list. _mergeAll less (Std.map (\x. [x]) list)

-- Sorts numbers, with the smallest first.
Std.sort = \numbers. Std.sortBy Std.less numbers

-- Strings, which are lists of code points

-- The decimal digits of n, in front of a text.
_digits = \n text. case _divide n 10 of
  | △ quotient digit ->
    let longer = △ (Std.add '0' digit) text in
    if Std.isZero quotient then longer else _digits quotient longer

-- A number in decimal digits: Std.show 42 is "42".
Std.show = \n. _digits n ""

-- Whether a character is one of '0' to '9'.
Std.isDigit = \character. Std.and (Std.lessOrEqual '0' character) (Std.lessOrEqual character '9')

-- The number that a text of decimal digits stands for, as an option. Any other text gives Std.none.
Std.parse = \text.
  if Std.and (Std.not (Std.isEmpty text)) (Std.all Std.isDigit text)
  then Std.some (Std.foldLeft (\n digit. Std.add (Std.mul 10 n) (Std.sub digit '0')) 0 text)
  else Std.none

-- Whether the text starts with the prefix.
Std.startsWith = \prefix text. Std.equal prefix (Std.take (Std.length prefix) text)

-- Puts texts together with a separator between them: Std.join ", " ["a", "b"] is "a, b".
Std.join = \separator texts. case texts of
  | [] -> ""
  | △ text rest -> Std.append text (Std.concat (Std.map (Std.append separator) rest))

-- Cuts a text at each occurrence of a separator: Std.split ", " "a, b" is ["a", "b"]. An empty separator cuts nothing.
Std.split = \separator text. case text of
  | "" -> [""]
  | △ character rest ->
    if Std.and (Std.not (Std.isEmpty separator)) (Std.startsWith separator text)
    then △ "" (Std.split separator (Std.drop (Std.length separator) text))
    else let pieces = Std.split separator rest in △ (△ character (Std.first pieces)) (Std.second pieces)
`;

let names: ReadonlySet<string> | undefined;

/** They are known without parsing the text, which a program that uses none of them is spared. */
export function standardNames(): ReadonlySet<string> {
  return (names ??= new Set(STANDARD_TEXT.match(/^Std\.\w+/gm)));
}
