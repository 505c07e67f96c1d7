% SPDX-License-Identifier: GPL-2.0-only
%
% Writes the octave-* files of this folder: octave --no-gui make-octave-files.m
% test/programs/test_problem_files.py builds the same problem with numpy.

save_header_format_string("# Created by Octave");
wave = @(shape, step) reshape(exp(1i * step * (1:prod(shape)) .^ 2), shape);

note = "# name: Hd\n# type: scalar\n1";
clutter = {1, "two", {3, struct("power", 4)}};
many = struct("noise", {1, 2});
handle = @(x) x + numel(note);
Hd = wave([2, 2], 0.3);
G = wave([4, 2], 0.7);
data.about.Hr_unit = "none";
data.Hr = wave([2, 4, 2], 1.1);
data.noise = single([0.5; 0.25]);
D = sparse([3, 4], [1, 2], [0.5i, 0.25], 4, 4);
elements = int32([2, 2]);
global power;
power = 2;
weights = 1:2;
streams = true;
theta0 = [1; -1; -1; 1];

names = {"note", "clutter", "many", "Hd", "G", "data", "D", "elements", "power", "weights", ...
         "streams", "theta0"};
save("-text", "octave-text.mat", "handle", names{:});
save("-v6", "octave-v6.mat", names{:});
save("-v7", "octave-v7.mat", names{:});

Hd = 2 * eye(2);
G = sparse(logical([1, 0; 0, 1; 1, 1]));
Hr = int8([1, -2, 3; -4, 5, 6]);
noise = 1;
D = [];
theta0 = single([1i, 1, -1]);
names = {"Hd", "G", "Hr", "power", "noise", "D", "theta0"};
save("-text", "octave-kinds-text.mat", names{:});
