function [W, theta, rate] = ris_solve(Hd, G, Hr, varargin)
%RIS_SOLVE Design precoders and phases for links over a reconfigurable intelligent surface.
%   DESIGN = RIS_SOLVE(Hd, G, Hr, 'power', P, 'noise', N0) maximizes the sum rate over the channel
%   Hd + Hr * diag(theta) * G. With R receive antennas, T transmit antennas and N elements, Hd is
%   R x T, G is N x T and Hr is R x N. Each may have a third dimension of snapshots. Hd may be 0 or []
%   for no direct path. P and N0 are in watts.
%
%   DESIGN has the fields W (precoders, T x streams), theta (N reflection coefficients), rate (of each
%   link, in bit/s/Hz), iterations and seconds. [W, THETA, RATE] = RIS_SOLVE(...) gives the first three.
%   With other kinds of surface it also has theta_back, scattering or capacitance.
%
%   Further pairs of a name and a value are variables of a problem file, such as 'weights' or
%   'rx_antennas', or options of the program ris-solve with _ for -, such as 'objective', 'bits',
%   'axes' or 'RngRun'. The option --power is 'power_limit'.
%
%   The work is done by ris-solve, through temporary files. The pair 'program', PATH names it. By
%   default it is that of the checkout or the installation which holds this file, or else on the PATH.
%
%   Example:
%     design = ris_solve(Hd, G, Hr, 'power', 1, 'noise', 1e-9, 'objective', 'minrate');

%   SPDX-License-Identifier: GPL-2.0-only

if nargin < 3 || mod(numel(varargin), 2) ~= 0
    error('ris:argument', 'ris_solve: give Hd, G and Hr, and then pairs of a name and a value');
end
[variables, options, program] = sort_arguments([{'Hd', Hd, 'G', G, 'Hr', Hr}, varargin]);

folder = tempname();
if ~mkdir(folder)
    error('ris:failed', 'ris_solve: cannot make the folder %s', folder);
end
problem_file = fullfile(folder, 'problem.mat');
design_file = fullfile(folder, 'design.mat');
message_file = fullfile(folder, 'messages.txt');
cleanup = onCleanup(@() remove_folder(folder));
save(problem_file, '-v6', '-struct', 'variables');

words = [program, options, {['--input=' problem_file], ['--output=' design_file]}];
command = strjoin(cellfun(@shell_word, words, 'UniformOutput', false), ' ');
if ~exist('OCTAVE_VERSION', 'builtin')
    % MATLAB puts its own, older C++ library on this path.
    command = ['unset LD_LIBRARY_PATH; ' command];
end
[status, ~] = system([command ' 2>' shell_word(message_file)]);
report(status, strrep(fileread(message_file), [problem_file ': '], ''));

design = load(design_file);
if nargout <= 1
    W = design;
else
    [W, theta, rate] = deal(design.W, design.theta, design.rate);
end
end

function [variables, options, program] = sort_arguments(pairs)
% Divides the pairs into the variables of the problem file and the words of the command.
variable_names = {'Hd', 'G', 'Hr', 'D', 'cascade', 'power', 'noise', 'elements', 'tx_antennas', ...
    'rx_antennas', 'link_tx', 'streams', 'weights', 'theta0', 'link_resource', 'tx_resource', ...
    'constraint_forms', 'constraint_limits', 'constraint_tx', 'phase_bits', 'phase_values', ...
    'phase_counts', 'amplitude_min', 'amplitude_exponent', 'amplitude_offset', ...
    'snapshot_weights', 'snapshot_power', 'snapshot_noise', 'link_user', 'ris_format'};
format_2_names = {'amplifier_power', 'amplifier_noise', 'amplifier_gain', 'amplifier_elements', ...
    'two_sided', 'link_side', 'tx_side', 'snapshot_link_side', 'snapshot_tx_side', 'group_size', ...
    'varactor_frequency', 'varactor_l1', 'varactor_l2', 'varactor_resistance', 'varactor_c_min', ...
    'varactor_c_max', 'resource_frequency', 'resource_bandwidth', 'resource_turn'};
variables = struct();
options = {};
program = default_program();
for i = 1:2:numel(pairs)
    [name, value] = deal(plain_text(pairs{i}), plain_text(pairs{i + 1}));
    if ~ischar(name) || isempty(regexp(name, '^[A-Za-z][\w-]*$', 'once'))
        error('ris:argument', 'ris_solve: argument %d should be a name', i - 3);
    elseif any(strcmp(name, [variable_names, format_2_names]))
        if ~(isnumeric(value) || islogical(value) || iscell(value))
            error('ris:argument', 'ris_solve: %s must be an array of numbers, not %s', name, class(value));
        end
        variables.(name) = value;
    elseif any(strcmp(name, {'input', 'output'}))
        error('ris:argument', 'ris_solve: %s is set by this function', name);
    elseif strcmp(name, 'program')
        program = {option_text(name, value)};
    elseif ~(isnumeric(value) && isempty(value))
        option = regexprep(strrep(name, '_', '-'), '^power-limit$', 'power');
        options{end + 1} = ['--' option '=' option_text(name, value)]; %#ok<AGROW>
    end
end
if any(isfield(variables, format_2_names)) && ~isfield(variables, 'ris_format')
    variables.ris_format = 2;
end
if isfield(variables, 'cascade') && isempty(variables.G) && isempty(variables.Hr)
    variables = rmfield(variables, {'G', 'Hr'});
end
end

function value = plain_text(value)
% Turns MATLAB's strings into characters, and leaves anything else.
if isa(value, 'string') && isscalar(value)
    value = char(value);
elseif isa(value, 'string')
    value = cellstr(value);
end
end

function text = option_text(name, value)
if ischar(value) && size(value, 1) <= 1
    text = value;
elseif iscellstr(value) %#ok<ISCLSTR>
    text = strjoin(value(:).', ',');
elseif (isnumeric(value) || islogical(value)) && isreal(value)
    text = regexprep(sprintf('%.17g,', value), ',$', '');
else
    error('ris:argument', 'ris_solve: %s must be text or real numbers, not %s', name, class(value));
end
end

function program = default_program()
% The words that start ris-solve. In a checkout, utils/run.sh first builds it if necessary.
here = fileparts(mfilename('fullpath'));
script = fullfile(here, '..', 'utils', 'run.sh');
installed = fullfile(here, '..', '..', '..', 'bin', 'ris-solve');
if exist(script, 'file')
    program = {script, 'ris-solve'};
elseif exist(installed, 'file')
    program = {installed};
else
    program = {'ris-solve'};
end
end

function word = shell_word(text)
quote = '''';
word = [quote strrep(text, quote, [quote '\' quote quote]) quote];
end

function report(status, messages)
% Passes on the program's warnings, and its last line if it has failed.
lines = regexp(messages, '[^\n]+', 'match');
for line = lines(strncmp(lines, 'ris: ', 5))
    warning('ris:guess', '%s', line{1});
end
if status ~= 0
    lines = [{sprintf('ris-solve ended with status %d', status)}, lines];
    error('ris:failed', '%s', lines{end});
end
end

function remove_folder(folder)
if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
end
rmdir(folder, 's');
end
