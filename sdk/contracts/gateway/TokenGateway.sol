// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {HyperApp} from "@hyperbridge/core/contracts/apps/HyperApp.sol";
import {IncomingPostRequest} from "@hyperbridge/core/contracts/interfaces/IApp.sol";
import {DispatchPost, IDispatcher} from "@hyperbridge/core/contracts/interfaces/IDispatcher.sol";
import {PostRequest} from "@hyperbridge/core/contracts/libraries/Message.sol";
import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {GatewayToken} from "./GatewayToken.sol";

/// Moves assets between chains over ISMP version 1. On its home chain an asset is locked and released;
/// on every other it is burned and minted. An asset's id is the hash of its symbol.
contract TokenGateway is HyperApp, Ownable {
    using SafeERC20 for IERC20;

    /// `redeem` travels with the message but decides nothing, as a chain has one form of each asset.
    /// Coin sent with the call pays the fees, and `nativeCost` is not read.
    // solhint-disable-next-line gas-struct-packing
    struct TeleportParams {
        uint256 amount;
        uint256 relayerFee;
        bytes32 assetId;
        bool redeem;
        bytes32 to;
        bytes dest;
        uint64 timeout;
        uint256 nativeCost;
        bytes data;
    }

    struct Body {
        uint256 amount;
        bytes32 assetId;
        bool redeem;
        bytes32 from;
        bytes32 to;
    }

    /// A zero byte, then an encoded `Body`.
    uint256 private constant BODY_LENGTH = 161;

    address private immutable _host;

    /// The assets whose home is this chain.
    mapping(bytes32 assetId => IERC20 token) public erc20;
    /// Those that this gateway mints.
    mapping(bytes32 assetId => GatewayToken token) public erc6160;
    /// The gateway of each other chain.
    mapping(bytes chain => bytes moduleId) public instance;

    event AssetAdded(bytes32 indexed assetId, address token, bool isHome);
    event AssetTeleported(
        bytes32 indexed commitment, bytes32 indexed assetId, address indexed from, bytes32 to, uint256 amount
    );
    event AssetReceived(bytes32 indexed assetId, address indexed beneficiary, bytes32 from, uint256 amount);
    event AssetRefunded(bytes32 indexed assetId, address indexed beneficiary, uint256 amount);

    error AssetExists(bytes32 assetId);
    error CallDataUnsupported();
    error InexactTransfer();
    error InvalidRecipient(bytes32 to);
    error MalformedBody();
    error NoGateway(bytes chain);
    error UnknownAsset(bytes32 assetId);
    error UnknownSender(bytes source, bytes from);
    error ZeroAmount();

    constructor(address host_) Ownable(msg.sender) {
        _host = host_;
    }

    function setInstance(bytes calldata chain, bytes calldata moduleId) external onlyOwner {
        instance[chain] = moduleId;
    }

    function addHomeAsset(string calldata symbol, IERC20 token) external onlyOwner {
        bytes32 assetId = _newAssetId(symbol);
        erc20[assetId] = token;
        emit AssetAdded(assetId, address(token), true);
    }

    function addForeignAsset(string calldata symbol, string calldata name, uint8 decimals) external onlyOwner {
        bytes32 assetId = _newAssetId(symbol);
        erc6160[assetId] = new GatewayToken(name, symbol, decimals);
        emit AssetAdded(assetId, address(erc6160[assetId]), false);
    }

    /// The caller approves this contract for an asset that it locks, and for the fees unless it sends coin.
    function teleport(TeleportParams calldata params) external payable returns (bytes32 commitment) {
        if (params.amount == 0) revert ZeroAmount();
        if (params.data.length != 0) revert CallDataUnsupported();
        if (instance[params.dest].length == 0) revert NoGateway(params.dest);
        _toAddress(params.to);
        _take(params.assetId, params.amount);

        bytes32 from = bytes32(uint256(uint160(msg.sender)));
        DispatchPost memory post = DispatchPost({
            dest: params.dest,
            to: instance[params.dest],
            body: bytes.concat(
                hex"00", abi.encode(Body(params.amount, params.assetId, params.redeem, from, params.to))
            ),
            timeout: params.timeout,
            fee: params.relayerFee,
            payer: msg.sender
        });
        commitment = msg.value == 0
            ? dispatchWithFeeToken(post, msg.sender)
            : IDispatcher(_host).dispatch{value: msg.value}(post);
        emit AssetTeleported(commitment, params.assetId, msg.sender, params.to, params.amount);
    }

    function onAccept(IncomingPostRequest calldata incoming) external override onlyHost {
        PostRequest calldata request = incoming.request;
        bytes memory sender = instance[request.source];
        if (sender.length == 0 || keccak256(sender) != keccak256(request.from)) {
            revert UnknownSender(request.source, request.from);
        }
        Body memory body = _decode(request.body);
        emit AssetReceived(body.assetId, _toAddress(body.to), body.from, body.amount);
        _give(body.assetId, _toAddress(body.to), body.amount);
    }

    function onPostRequestTimeout(PostRequest calldata request) external override onlyHost {
        Body memory body = _decode(request.body);
        emit AssetRefunded(body.assetId, _toAddress(body.from), body.amount);
        _give(body.assetId, _toAddress(body.from), body.amount);
    }

    function host() public view override returns (address) {
        return _host;
    }

    function _take(bytes32 assetId, uint256 amount) private {
        IERC20 token = erc20[assetId];
        if (address(token) == address(0)) return _minted(assetId).burn(msg.sender, amount);
        uint256 held = token.balanceOf(address(this));
        token.safeTransferFrom(msg.sender, address(this), amount);
        // A token that takes a fee would leave less locked than is minted.
        if (token.balanceOf(address(this)) != held + amount) revert InexactTransfer();
    }

    function _give(bytes32 assetId, address to, uint256 amount) private {
        IERC20 token = erc20[assetId];
        if (address(token) == address(0)) _minted(assetId).mint(to, amount);
        else token.safeTransfer(to, amount);
    }

    function _minted(bytes32 assetId) private view returns (GatewayToken token) {
        token = erc6160[assetId];
        if (address(token) == address(0)) revert UnknownAsset(assetId);
    }

    function _newAssetId(string calldata symbol) private view returns (bytes32 assetId) {
        assetId = keccak256(bytes(symbol));
        if (address(erc20[assetId]) != address(0) || address(erc6160[assetId]) != address(0)) {
            revert AssetExists(assetId);
        }
    }

    function _decode(bytes calldata body) private pure returns (Body memory) {
        if (body.length != BODY_LENGTH || body[0] != 0) revert MalformedBody();
        return abi.decode(body[1:], (Body));
    }

    function _toAddress(bytes32 account) private pure returns (address) {
        if (account == 0 || uint256(account) >> 160 != 0) revert InvalidRecipient(account);
        return address(uint160(uint256(account)));
    }
}
